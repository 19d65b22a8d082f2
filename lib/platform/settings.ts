import { loadEnvFile } from "./env-file";
import { parseSettings, type Settings } from "./settings-schema";
import { shared } from "./shared";

let loaded: Settings | undefined;

export function settings(): Settings {
  loaded ??= shared("settings", () => {
    loadEnvFile();
    return parseSettings(process.env);
  });
  return loaded;
}
