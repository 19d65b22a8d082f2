import { expect, test } from "vitest";
import { GroupCommit } from "@/lib/platform/group-commit";

function recorder({ failOn, isItemFault = true, maxBytes = 100 } = {}) {
  const batches = [];
  const write = async (items) => {
    batches.push(items);
    if (items.includes(failOn)) throw new Error("refused");
    return items.map((item) => item.toUpperCase());
  };
  const queue = new GroupCommit({ write, isItemFault: () => isItemFault, maxBytes, maxItems: 4 });
  const addAll = (items) =>
    Promise.all(items.map((item) => queue.add(item, item.length).catch(() => "failed")));
  return { batches, addAll };
}

test("a lone item goes at once, and those behind it share a write, up to the limits", async () => {
  const { batches, addAll } = recorder({ maxBytes: 5 });
  expect(await addAll(["a", "b", "c", "d", "e", "too large", "f"])).toEqual([
    "A",
    "B",
    "C",
    "D",
    "E",
    "TOO LARGE",
    "F",
  ]);
  expect(batches).toEqual([["a"], ["b", "c", "d", "e"], ["too large"], ["f"]]);
});

test("a refused item fails alone", async () => {
  expect(await recorder({ failOn: "c" }).addAll(["a", "b", "c", "d"])).toEqual(["A", "B", "failed", "D"]);
});

test("an outage fails all who wait with one attempt, and the queue goes on afterwards", async () => {
  const { batches, addAll } = recorder({ failOn: "a", isItemFault: false });
  expect(new Set(await addAll(["a", "b", "c", "d", "e"]))).toEqual(new Set(["failed"]));
  expect(await addAll(["f"])).toEqual(["F"]);
  expect(batches).toHaveLength(2);
});
