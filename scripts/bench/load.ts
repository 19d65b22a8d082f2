import autocannon from "autocannon";

export const PAYLOAD = JSON.stringify({ type: "bench.event", data: "x".repeat(992) });

interface Load {
  connections: number;
  seconds: number;
  headers?: Record<string, string>;
  /** Requests a second; as many as possible without it. */
  rate?: number;
}

export interface LoadResult {
  answered: number;
  perSecond: number;
  milliseconds: number[];
}

/** Posts 1 KB of JSON over kept-alive connections. Any answer but 2xx ends the benchmark. */
export function post(url: string, { connections, seconds, headers, rate }: Load): Promise<LoadResult> {
  return new Promise((resolve, reject) => {
    const milliseconds: number[] = [];
    const options: autocannon.Options = {
      url,
      connections,
      duration: seconds,
      overallRate: rate,
      method: "POST",
      body: PAYLOAD,
      headers: { "Content-Type": "application/json", ...headers },
    };
    autocannon(options, (error: Error | null, result) => {
      if (error) return reject(error);
      if (result.non2xx + result.errors > 0)
        return reject(new Error(`${url}: ${result.non2xx} refusals and ${result.errors} errors.`));
      resolve({ answered: result["2xx"], perSecond: result["2xx"] / result.duration, milliseconds });
    }).on("response", (_client, _status, _bytes, time) => milliseconds.push(time));
  });
}
