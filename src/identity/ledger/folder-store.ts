import { closeSync, mkdirSync, openSync, readSync, statfsSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { open, type RootDatabase } from "lmdb";
import { messageOf, OnefoldError } from "../../base/errors.js";
import { readFailure, systemCodeOf, writeFailure } from "../../base/file-errors.js";
import { damaged, type Head, type Page, requireKnownFormat } from "./format.js";
import { EMPTY_SNAPSHOT, type LedgerStore, type Lock, lockLost, type Snapshot } from "./store.js";

type Database = RootDatabase<string, string>;

const FILE = "ledger.mdb";
const HEAD = "head";
const LOCK = "lock";
const LEAST_FREE_BYTES = 65_536;
const LMDB_MAGIC = Buffer.from("dec0efbe", "hex");

/** A ledger in an LMDB file, where a commit is one transaction. */
export class FolderStore implements LedgerStore {
  private readonly file: string;
  private database: Database | undefined;

  constructor(
    readonly place: string,
    private readonly access: "read" | "write",
  ) {
    this.file = join(place, FILE);
  }

  async snapshot(): Promise<Snapshot> {
    const database = this.database ?? (this.exists() ? this.open() : undefined);
    if (database === undefined) return EMPTY_SNAPSHOT;
    database.resetReadTxn();
    const transaction = database.useReadTransaction();
    const read = (name: string): string => database.get(name, { transaction }) ?? this.lack(name);
    try {
      const text = database.get(HEAD, { transaction });
      const head: Head | undefined = text === undefined ? undefined : JSON.parse(text);
      if (head) requireKnownFormat(head.format, this.place);
      return { head, pages: async (names) => names.map(read), release: () => transaction.done() };
    } catch (error) {
      transaction.done();
      throw error;
    }
  }

  async swapLock(change: (held: Lock | undefined) => Lock | undefined): Promise<void> {
    this.write((database) => {
      const next = change(lockIn(database));
      if (next) database.putSync(LOCK, JSON.stringify(next));
      else database.removeSync(LOCK);
    });
  }

  async commit(token: string, pages: Iterable<Page>, head: () => Head): Promise<void> {
    this.write((database) => {
      if (lockIn(database)?.token !== token) throw lockLost(this.place);
      for (const [name, text] of pages) {
        if (text === undefined) database.removeSync(name);
        else database.putSync(name, text);
      }
      database.putSync(HEAD, JSON.stringify(head()));
    });
  }

  async close(): Promise<void> {
    await this.database?.close();
    this.database = undefined;
  }

  /** Only the synchronous transaction rolls back when its callback throws. */
  private write(work: (database: Database) => void): void {
    try {
      const database = this.database ?? this.open();
      database.transactionSync(() => work(database));
    } catch (error) {
      throw writeFailure(
        `the ledger in ${this.place}`,
        this.isDiskFull() && !(error instanceof OnefoldError) ? diskFull() : asSystemError(error),
      );
    }
  }

  private open(): Database {
    const readOnly = this.access === "read";
    if (!readOnly) mkdirSync(this.place, { recursive: true, mode: 0o700 });
    // LMDB maps its lock file into memory, and the system kills a process that writes to a map for which it has no room.
    if (!readOnly && this.isDiskFull()) throw writeFailure(`the ledger in ${this.place}`, diskFull());
    this.database = open({ path: this.file, noSubdir: true, encoding: "string", overlappingSync: false, readOnly });
    return this.database;
  }

  /** Looks at the file first, because LMDB can crash on one that is not its own. */
  private exists(): boolean {
    const start = Buffer.alloc(32);
    try {
      const descriptor = openSync(this.file, "r");
      const length = readSync(descriptor, start);
      closeSync(descriptor);
      if (length === 0) return false;
    } catch (error) {
      if (systemCodeOf(error) === "ENOENT") return false;
      throw readFailure(this.file, error);
    }
    if (!start.includes(LMDB_MAGIC)) throw damaged(this.place, `${FILE} is not an LMDB file`);
    return true;
  }

  /** LMDB reports a write that found room for only a part as an I/O error. */
  private isDiskFull(): boolean {
    try {
      const { blocks, bavail, bsize } = statfsSync(this.place);
      return blocks > 0 && bavail * bsize < LEAST_FREE_BYTES;
    } catch {
      return false;
    }
  }

  private lack(name: string): never {
    throw damaged(this.place, `the page ${name} is missing`);
  }
}

function lockIn(database: Database): Lock | undefined {
  const text = database.get(LOCK);
  return text === undefined ? undefined : JSON.parse(text);
}

function diskFull(): Error {
  return Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
}

/** LMDB gives the system's errors by number. */
function asSystemError(error: unknown): unknown {
  if (error instanceof OnefoldError) return error;
  const [code] = Object.entries(constants.errno).find(([, number]) => String(number) === systemCodeOf(error)) ?? [];
  return code === undefined ? error : Object.assign(new Error(messageOf(error)), { code });
}
