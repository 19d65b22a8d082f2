import { config } from "zod";

// Otherwise zod tries eval, which the content security policy forbids and reports.
config({ jitless: true });
