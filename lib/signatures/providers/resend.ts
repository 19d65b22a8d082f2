import { field, header } from "../facts";
import type { Provider } from "../provider";
import { svix } from "./svix";

export const resend: Provider = {
  ...svix,
  name: "Resend",
  detect: (webhook) => header("svix-id")(webhook) && field("data.email_id")(webhook),
};
