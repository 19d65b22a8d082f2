/** Stops waiting after the limit. The work itself is not cancelled. */
export function withinTime<Result>(work: PromiseLike<Result>, limitMs: number): Promise<Result> {
  let timer: NodeJS.Timeout;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer within ${limitMs} ms`)), limitMs);
  });
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}
