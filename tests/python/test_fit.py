"""`fit` gives the command line's answer, from a file or from columns in memory."""

import json

import evoscope
import numpy as np
import pytest

MODEL = "v = V*S/(K[enzyme] + S)\nease = V/K"
S = np.tile([0.5, 1, 2, 4, 8, 16], 2)
COLUMNS = {
    "enzyme": ["wild type"] * 6 + ['K12A, "b" & c'] * 6,
    "S": S,
    "v": 10 * S / (np.repeat([2, 6], 6) + S) + np.random.default_rng(1).normal(0, 0.1, 12),
}


def test_a_frame_a_dict_and_a_file_give_the_command_lines_answer(command, tmp_path):
    frame = pytest.importorskip("pandas").DataFrame(COLUMNS)
    frame.to_csv(path := tmp_path / "rates.csv", index=False)
    flags = {"model": MODEL, "param": "K=0..", "exclude": 3, "at": "1,2", "loss": "huber", "seed": 1}
    expected = json.loads(command("fit", path, "--json", **flags))
    for data in frame, COLUMNS, path, path.read_bytes():
        result = evoscope.fit(data, MODEL, bounds={"K": (0, None)}, exclude=[3], at=[1, 2], loss="huber", seed=1)
        for key in "parameters", "derived", "differences", "predictions", "excluded":
            assert result[key] == expected[key]
        assert result.covariance.tolist() == expected["covariance"]
    assert result.to_pandas().loc["K[wild type]", "high"] == expected["parameters"]["K[wild type]"]["interval"][1]
    assert "ease[wild type]" in repr(result)
    result = evoscope.fit(COLUMNS, MODEL, files=True, x_scale="log")
    files = result.files
    assert result.png().startswith(b"\x89PNG")
    assert "<svg" in files["svg"] and "K[wild type]" in files["csv"] and "tabular" in files["latex"]


def test_a_missing_value_is_named_unless_it_may_be_skipped():
    columns = {"x": [1, 2, 3, 4], "y": [2, np.nan, 6.1, 8]}
    with pytest.raises(ValueError, match="row 3, column y: the cell is empty"):
        evoscope.fit(columns, "y = a*x + b")
    result = evoscope.fit(columns, "y = a*x + b", bounds={"b": 0}, sigma=0.1, absolute_sigma=True, skip_bad_rows=True)
    assert result.parameters["a"]["stderr"] == pytest.approx(0.1 / np.sqrt(26))
    assert np.isnan(result.covariance[1]).all()
