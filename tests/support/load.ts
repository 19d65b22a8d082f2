export const range = (count, first = 1) => Array.from({ length: count }, (_, index) => first + index);

/** Posts `count` numbered bodies, a few at a time, and returns the statuses. */
export async function postMany(url, count, concurrency = 32) {
  const statuses = [];
  let next = 0;
  const sender = async () => {
    while (next < count) {
      const response = await fetch(url, { method: "POST", body: `{"n":${++next}}` });
      await response.arrayBuffer();
      statuses.push(response.status);
    }
  };
  await Promise.all(range(concurrency).map(sender));
  return statuses;
}
