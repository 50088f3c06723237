// Runs the jobs that ours.py hands out, one at a time.

/**
 * Reports a result and waits for the next job.
 * @param {object} result
 * @returns {Promise<{ link: string, problem: string, dim: number, runs: number }>}
 */
async function trade(result) {
  const response = await fetch("/next", { method: "POST", body: JSON.stringify(result) });
  return response.json();
}

try {
  const { default: init, dataFile, runToEnd, supplyData } = await import("../www/wasm/evoscope.js");
  await init({ module_or_path: new URL("../www/wasm/evoscope_bg.wasm", import.meta.url) });
  const supplied = new Set();
  for (let result = {}; ;) {
    const { link, problem, dim, runs } = await trade(result);
    const file = dataFile(problem, dim);
    if (file && !supplied.has(file)) {
      supplyData(file, new Uint8Array(await (await fetch(`/data/cec/${file}`)).arrayBuffer()));
      supplied.add(file);
    }
    const start = performance.now();
    const [[{ best, evaluations }]] = Array.from({ length: runs }, () => runToEnd(link));
    result = { best, evaluations, seconds: (performance.now() - start) / 1000 };
  }
} catch (error) {
  await trade({ failure: String(error) });
}
