import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "./button";
import { Dialog, DialogOpener } from "./dialog";
import { Notice } from "./notice";

interface Confirmation {
  title: string;
  description: string;
  confirmLabel: string;
  onConfirm: () => Promise<unknown>;
}

function ConfirmDialog({
  title,
  description,
  confirmLabel,
  onConfirm,
  onClose,
}: Confirmation & { onClose: () => void }): ReactNode {
  const action = useMutation({ mutationFn: onConfirm, onSuccess: onClose });
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      {action.error && <Notice tone="bad">{action.error.message}</Notice>}
      <div className="flex justify-end gap-2">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="danger" busy={action.isPending} onClick={() => action.mutate()}>
          {confirmLabel}
        </Button>
      </div>
    </Dialog>
  );
}

/** A button for something that cannot be undone. It asks first. */
export function ConfirmButton({ label, ...confirmation }: Confirmation & { label: string }): ReactNode {
  return (
    <DialogOpener
      button={(open) => (
        <Button variant="danger" onClick={open}>
          {label}
        </Button>
      )}
    >
      {(close) => <ConfirmDialog {...confirmation} onClose={close} />}
    </DialogOpener>
  );
}
