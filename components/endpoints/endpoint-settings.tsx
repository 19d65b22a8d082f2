"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "@/components/api/client";
import { useHasRole } from "@/components/shell/me";
import { ConfirmButton } from "@/components/ui/confirm-dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Column, Section } from "@/components/ui/page";
import { useForm } from "@/components/ui/use-form";
import { endpointInputSchema } from "@/lib/endpoints/schemas";
import { useEndpoint, useSaveEndpoint } from "./endpoint-context";

export function EndpointSettings(): ReactNode {
  const endpoint = useEndpoint();
  const router = useRouter();
  const mayEdit = useHasRole("member");
  const form = useForm({
    schema: endpointInputSchema,
    initial: { name: endpoint.name },
    eager: true,
    onSubmit: useSaveEndpoint(),
  });
  return (
    <Column>
      <Section title="General">
        <Form form={form} submitLabel="Save" readOnly={!mayEdit}>
          <TextField label="Name" className="max-w-sm" {...form.field("name")} />
        </Form>
      </Section>
      {mayEdit && (
        <Section
          title="Delete this endpoint"
          description="Its URL answers 404 from then on, and its requests are gone for good."
        >
          <div>
            <ConfirmButton
              label="Delete endpoint"
              title={`Delete ${endpoint.name}?`}
              description="The endpoint and all its requests are deleted. This cannot be undone."
              confirmLabel="Delete for good"
              onConfirm={() =>
                api("DELETE", `/endpoints/${endpoint.slug}`).then(() => router.push("/endpoints"))
              }
            />
          </div>
        </Section>
      )}
    </Column>
  );
}
