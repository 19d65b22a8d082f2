import { field, header } from "../facts";
import type { Provider } from "../provider";
import { svix } from "./svix";

export const clerk: Provider = {
  ...svix,
  name: "Clerk",
  detect: (webhook) => header("svix-id")(webhook) && field("object")(webhook) === "event",
};
