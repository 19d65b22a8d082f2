"use client";

import type { ReactNode } from "react";
import { useEndpoint, useSaveEndpoint } from "@/components/endpoints/endpoint-context";
import { useHasRole } from "@/components/shell/me";
import { Form } from "@/components/ui/form";
import { Column, Section } from "@/components/ui/page";
import { errorsUnder, useForm } from "@/components/ui/use-form";
import { endpointInputSchema } from "@/lib/endpoints/schemas";
import { fromResponseDraft, toResponseDraft } from "./response-draft";
import { ResponseFields } from "./response-fields";

export function MockPage(): ReactNode {
  const form = useForm({
    schema: endpointInputSchema,
    initial: { response: toResponseDraft(useEndpoint().mockResponse) },
    toInput: ({ response }) => ({ mockResponse: fromResponseDraft(response) }),
    eager: true,
    onSubmit: useSaveEndpoint(),
  });
  return (
    <Column>
      <Section title="Reply" description="What a sender gets once its request is stored.">
        <Form form={form} submitLabel="Save" readOnly={!useHasRole("member")}>
          <ResponseFields {...form.field("response")} errors={errorsUnder(form.errors, "mockResponse")} />
        </Form>
      </Section>
    </Column>
  );
}
