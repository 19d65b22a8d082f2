import { useEffect, useState, type ReactNode } from "react";
import { Dialog } from "@/components/ui/dialog";
import { currentCommands, useCommands } from "./commands";
import { Key } from "./key";
import { Palette } from "./palette";

const TYPING_OR_CHOOSING = "input:not([type=checkbox]), textarea, select, [role=menu]";

function ShortcutsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [shortcuts] = useState(() => [
    { label: "Open the command palette", key: "Ctrl/⌘ K" },
    ...currentCommands(),
  ]);
  return (
    <Dialog
      title="Keyboard shortcuts"
      description="Those of this page. They rest while you type."
      onClose={onClose}
    >
      <dl className="flex flex-col gap-2">
        {shortcuts.map(
          ({ label, key }) =>
            key && (
              <div key={key} className="flex items-center justify-between gap-4">
                <dt>{label}</dt>
                <dd>
                  <Key>{key}</Key>
                </dd>
              </div>
            ),
        )}
      </dl>
    </Dialog>
  );
}

/** Listens for shortcuts, and shows the palette and the list of shortcuts. */
export function CommandCenter({ children }: { children: (openPalette: () => void) => ReactNode }): ReactNode {
  const [open, setOpen] = useState<"palette" | "shortcuts">();
  useCommands([{ label: "Show the keyboard shortcuts", key: "?", run: () => setOpen("shortcuts") }]);

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.defaultPrevented || document.querySelector("[role=dialog]")) return;
      const isChord = event.ctrlKey || event.metaKey;
      const isPlain = !isChord && !event.altKey && !(event.target as Element).closest(TYPING_OR_CHOOSING);
      const command = isPlain ? currentCommands().find(({ key }) => key === event.key) : undefined;
      if (command) void command.run();
      else if (isChord && event.key === "k") setOpen("palette");
      else return;
      event.preventDefault();
    }
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <>
      {children(() => setOpen("palette"))}
      {open === "palette" && <Palette onClose={() => setOpen(undefined)} />}
      {open === "shortcuts" && <ShortcutsDialog onClose={() => setOpen(undefined)} />}
    </>
  );
}
