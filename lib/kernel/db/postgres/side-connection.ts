import type pg from "pg";
import { createQueue } from "@/lib/base/queue";
import type { Database } from "../database";
import { cut, ignore, type Connector } from "./connector";

const ANSWER_MS = 1_500;
/** How soon a dead connection is replaced, whether or not it reported an error. */
const PING_MS = 2_000;

type Listener = Parameters<Database["listen"]>;

/** One connection outside the pool. It listens for notices, and asks the server about the pool's queries. */
export class SideConnection {
  private client: Promise<pg.Client> | undefined;
  private readonly listeners: Listener[] = [];
  private readonly pings = setInterval(() => this.ping(), PING_MS).unref();
  private readonly inTurn = createQueue();
  private pinging = false;
  private closed = false;

  constructor(private readonly connector: Connector) {}

  /** Opens the connection unless it is open. */
  open(): Promise<pg.Client> {
    if (this.closed) return Promise.reject(new Error("Connection terminated: the database is closed"));
    if (this.client) return this.client;
    const opening = (this.client = this.connector.connect().then(async (client) => {
      client.once("end", forget);
      for (const listener of this.listeners) await this.subscribe(client, listener);
      for (const [, , onGap] of this.listeners) onGap();
      return client;
    }));
    const forget = (): void => void (this.client === opening && (this.client = undefined));
    opening.catch(forget);
    return opening;
  }

  async query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.ask(await this.open(), text, values);
  }

  async listen(...listener: Listener): Promise<void> {
    await this.subscribe(await this.open(), listener);
    this.listeners.push(listener);
  }

  /** The next query connects anew. */
  drop(): void {
    this.client?.then((client) => cut(client, "it is being replaced"), ignore);
  }

  close(): void {
    this.closed = true;
    clearInterval(this.pings);
    this.client?.then((client) => client.end()).catch(ignore);
  }

  private ping(): void {
    if (this.pinging) return;
    this.pinging = true;
    void this.query("select 1")
      .catch(ignore)
      .then(() => (this.pinging = false));
  }

  private async subscribe(client: pg.Client, [channel, onNotice]: Listener): Promise<void> {
    client.on("notification", (notice) => notice.channel === channel && onNotice(notice.payload ?? ""));
    await this.ask(client, `listen ${client.escapeIdentifier(channel)}`);
  }

  private ask<Row>(client: pg.Client, text: string, values?: unknown[]): Promise<Row[]> {
    return this.inTurn(async () => {
      let answered = false;
      // After a stall of this process the answer may be there unread, so it gets one turn to be read.
      const giveUp = (): unknown =>
        setImmediate(() => answered || cut(client, "the database does not answer"));
      const deadline = setTimeout(giveUp, ANSWER_MS);
      try {
        return (await client.query(text, values)).rows as Row[];
      } finally {
        answered = true;
        clearTimeout(deadline);
      }
    });
  }
}
