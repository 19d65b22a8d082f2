"use client";

import { signIn } from "next-auth/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { EntryCard } from "@/components/shell/entry-card";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { useForm } from "@/components/ui/use-form";
import { useUrlState } from "@/components/ui/use-url-state";
import { describeSignInProblem } from "@/lib/people/sign-in-problems";
import { emailSchema } from "@/lib/platform/field-schemas";
import { destinationOf, signInWithPassword } from "./sign-in";

const schema = z.object({ email: emailSchema, password: z.string().min(1, "Enter your password.") });

export function SignInForm({ providers }: { providers: { id: string; name: string }[] }): ReactNode {
  const [{ next, error }] = useUrlState();
  const form = useForm({
    schema,
    initial: { email: "", password: "" },
    onSubmit: async (credentials) => {
      await signInWithPassword(credentials);
      location.assign(destinationOf(next));
    },
  });
  return (
    <EntryCard title="Sign in">
      {error && <Notice tone="bad">{describeSignInProblem(error)}</Notice>}
      <Form form={form} submitLabel="Sign in">
        <TextField label="Email" type="email" autoComplete="username" autoFocus {...form.field("email")} />
        <TextField
          label="Password"
          type="password"
          autoComplete="current-password"
          {...form.field("password")}
        />
      </Form>
      {providers.length > 0 && (
        <div className="flex flex-col gap-2 border-t pt-5">
          {providers.map(({ id, name }) => (
            <Button key={id} onClick={() => void signIn(id, { callbackUrl: destinationOf(next) })}>
              Continue with {name}
            </Button>
          ))}
        </div>
      )}
    </EntryCard>
  );
}
