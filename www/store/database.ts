// The one IndexedDB database, and what happens when it fails. `docs/formats.md` describes it.

import { signal } from "@preact/signals";
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, type StoreNames } from "idb";
import { t } from "../core/translate.ts";

const VERSION = 1;
/** A browser that closes the database to clear it refuses to open it until that is done. */
const CLEARING_MS = 1000;

export type Kind = "problem" | "fit" | "experiment" | "map" | "algorithm" | "journal";

/** What is too large for the list of documents. A document holds the key of each, and its copies share them. */
export const ATTACHMENTS = ["table", "result", "imports"] as const;
export type Attachment = (typeof ATTACHMENTS)[number];

export interface Doc extends Partial<Record<Attachment, string>> {
  id: string;
  kind: Kind;
  /** Its setup, as the release that last changed it wrote that. */
  link: string;
  /** Empty until the user gives one. */
  name: string;
  updated: number;
  /** When it was deleted. That can be undone until it is erased. */
  deleted?: number;
  /** A fit's: the name of its table's file, and whether the table goes into its link. A journal's: its command. */
  file?: string;
  sharesTable?: boolean;
  /** A problem's or a fit's result in a few words, and the link that it is of. */
  summary?: { link: string; phrases: string[] };
  /** An experiment's or a map's runs, or a journal's evaluations. */
  done?: number;
  total?: number;
  /** Runs that came in a file are stored apart, under this. All that were made here are shared. */
  origin?: string;
  /** The experiment that this one is an edit of, until it has work of its own. */
  copyOf?: string;
  /** Whether the user has put an experiment on the leaderboard, or taken it off. */
  isEntered?: boolean;
  /** The algorithms whose results were imported there, which further files of theirs join. */
  methods?: string;
  /** An algorithm's: the digest of the last code in it that the user wrote, or agreed to run. */
  approved?: string;
  /** An algorithm's: the last version that ran, with what it declares, as a link carries it. */
  ran?: string;
  /** A map's chosen cell. */
  cell?: [column: number, row: number];
}

/** All that decides a run besides its number, revisions included. The other three are as in a stored line. */
export type CellKey = [rules: string, algorithm: string, problem: string, dim: number];
export type RunKey = [origin: string, ...CellKey, run: number];

interface Schema extends DBSchema {
  documents: { key: string; value: Doc };
  contents: { key: string; value: unknown };
  runs: { key: RunKey; value: string };
}

type Names = StoreNames<Schema>[];
export type Transaction<Mode extends IDBTransactionMode = "readwrite"> = IDBPTransaction<Schema, Names, Mode>;

/** Why something could not be stored. It stays until `retry`, since only that stores what was missed. */
export const storageFailure = signal<string | undefined>(undefined);
/** Whether the browser has yet to promise that it will keep the database. */
export const isEvictable = signal(true);

const FAILURES: Record<string, string | undefined> = {
  QuotaExceededError: t("This browser’s storage is full"),
  VersionError: t("A newer Evoscope has taken over this browser’s storage"),
};

let opening: Promise<IDBPDatabase<Schema>> | undefined;
/** The connection, once it has been seen to work. */
let working: IDBPDatabase<Schema> | undefined;
const retries = new Set<() => void>();

function open(): Promise<IDBPDatabase<Schema>> {
  return (opening ??= openDB<Schema>("evoscope", VERSION, {
    upgrade(database) {
      database.createObjectStore("documents", { keyPath: "id" });
      database.createObjectStore("contents");
      database.createObjectStore("runs");
    },
    // Another tab wants to upgrade or delete it.
    blocking: retry,
    terminated() {
      storageFailure.value = t("This browser has closed its storage");
      setTimeout(retry, CLEARING_MS);
    },
  }));
}

/** Connects anew, and has everything that is in memory stored again. */
export function retry(): void {
  void opening?.then(
    (database) => database.close(),
    () => {},
  );
  opening = working = undefined;
  storageFailure.value = undefined;
  retries.forEach((listener) => listener());
}

export function onRetry(listener: () => void): void {
  retries.add(listener);
}

async function begin<Mode extends IDBTransactionMode>(names: Names, mode: Mode): Promise<Transaction<Mode>> {
  const database = await open();
  try {
    const transaction = database.transaction(names, mode);
    working = database;
    return transaction;
  } catch {
    // Safari can close a connection without an event.
    if (database === working) retry();
    return (await open()).transaction(names, mode);
  }
}

/** Does all of `job` or none. A failure is shown and gives `undefined`, since the work goes on in memory. */
export async function transact<Mode extends IDBTransactionMode, T>(
  names: Names,
  mode: Mode,
  job: (transaction: Transaction<Mode>) => T | Promise<T>,
): Promise<{ value: T } | undefined> {
  try {
    const transaction = await begin(names, mode);
    const work = async (): Promise<T> => {
      try {
        return await job(transaction);
      } catch (error) {
        if (!transaction.error) transaction.abort();
        throw transaction.error ?? error;
      }
    };
    const [value] = await Promise.all([work(), transaction.done]);
    return { value };
  } catch (error) {
    storageFailure.value =
      FAILURES[(error as Error | null)?.name ?? ""] ?? t("This browser refuses to store your work");
    return undefined;
  }
}

/** Takes the browser's word on whether it keeps the database. Over plain HTTP it gives none. */
export async function checkPersistence(question: "persisted" | "persist" = "persisted"): Promise<void> {
  const ask = async (): Promise<boolean> => navigator.storage[question]();
  isEvictable.value = !(await ask().catch(() => false));
}

let hasAsked = false;

/** Firefox asks the user, so this waits until they have done some work. */
export function askToPersist(): void {
  if (!hasAsked) void checkPersistence("persist");
  hasAsked = true;
}
