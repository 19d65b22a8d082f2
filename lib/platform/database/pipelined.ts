import type pg from "pg";
import type { Queryable } from "./pool";

interface Loan {
  client: Promise<pg.PoolClient>;
  users: number;
  hasFailed: boolean;
}

/**
 * Runs statements that overlap in time on one of a pool's connections, each sent without waiting for the one before.
 * They commit one by one. The pool must have been made with `pipeline`.
 */
export class PipelinedConnection {
  private loan: Loan | undefined;

  constructor(private readonly pool: () => pg.Pool) {}

  async use<Result>(work: (client: Queryable) => Promise<Result>): Promise<Result> {
    const loan = (this.loan ??= { client: this.pool().connect(), users: 0, hasFailed: false });
    let client: pg.PoolClient | undefined;
    loan.users++;
    try {
      client = await loan.client;
      return await work(client);
    } catch (error) {
      loan.hasFailed = true;
      throw error;
    } finally {
      loan.users--;
      if (this.loan === loan && (loan.hasFailed || loan.users === 0)) this.loan = undefined;
      if (loan.users === 0) client?.release(loan.hasFailed);
    }
  }
}
