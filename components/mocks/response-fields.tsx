import type { ReactNode } from "react";
import { CodeField, TextField } from "@/components/ui/fields";
import { PairEditor } from "@/components/ui/pair-editor";
import { LONGEST_DELAY_MS } from "@/lib/mocks/schemas";
import type { FieldErrors } from "@/lib/platform/errors";
import type { ResponseDraft } from "./response-draft";

interface ResponseFieldsProps {
  value: ResponseDraft;
  errors: FieldErrors;
  onChange: (draft: ResponseDraft) => void;
}

function statusNote(statusCode: number): string | undefined {
  if (statusCode === 101) return "The connection is closed after it.";
  if (statusCode >= 100 && statusCode < 200) return "Sent as an interim reply, followed by 200.";
  return [204, 205, 304].includes(statusCode) ? "This status is sent without a body." : "100 to 599.";
}

export function ResponseFields({ value, errors, onChange }: ResponseFieldsProps): ReactNode {
  const bind = (
    name: "statusCode" | "delayMs" | "body",
  ): { value: string; error?: string; onChange: (text: string) => void } => ({
    value: value[name],
    error: errors[name],
    onChange: (text) => onChange({ ...value, [name]: text }),
  });
  return (
    <>
      <div className="grid grid-cols-2 gap-4 sm:max-w-md">
        <TextField
          label="Status"
          inputMode="numeric"
          hint={statusNote(Number(value.statusCode))}
          {...bind("statusCode")}
        />
        <TextField
          label="Delay in ms"
          inputMode="numeric"
          hint={`Up to ${LONGEST_DELAY_MS}.`}
          {...bind("delayMs")}
        />
      </div>
      <PairEditor
        label="Headers"
        noun="header"
        value={value.headers}
        onChange={(headers) => onChange({ ...value, headers })}
        errorOf={([name]) => errors[`headers.${name.trim()}`]}
        error={errors.headers}
      />
      <CodeField label="Body" placeholder='{"received": true}' {...bind("body")} />
    </>
  );
}
