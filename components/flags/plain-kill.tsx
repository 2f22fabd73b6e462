import { OctagonX } from "lucide-react";
import type { ReactNode } from "react";
import { flagHref } from "@/components/links/hrefs";
import { hrefWith, killHref } from "@/components/links/plain-hrefs";
import { EnvironmentField, PlainForm, type PlainFormState } from "@/components/plain/plain-form";
import { PlainPage } from "@/components/plain/plain-page";
import { Badge } from "@/components/ui/badge";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { LIMITS } from "@/lib/base/limits";
import { formatCount } from "@/lib/base/text/format";
import type { FlagListPage } from "@/lib/features/flags";
import { killedIn, type Flag } from "@/lib/features/flags/model";
import { KillEffect } from "./kill-effect";

/** The form that kills a flag. Once the stored flag is killed, it says so instead. */
export function PlainKill({ flag, state }: { flag: Flag; state: PlainFormState }): ReactNode {
  const { environment, environments } = state;
  const killed = killedIn(flag);
  const back = { href: hrefWith(flagHref(flag.key), { env: environment?.key }), label: flag.name };
  if (environment && killed.includes(environment.key)) {
    const others = environments.filter(({ key }) => !killed.includes(key));
    return (
      <PlainPage title={`${flag.key} is killed in ${environment.name}`} back={back} color={environment.color}>
        {/* A tab of 0.1.0 sends a release just as it sends a kill, so this may not be what was wanted. */}
        {state.values.notice === "upgraded" ? (
          <Banner tone="warning" role="alert">
            Dimmer has been upgraded since you opened that page, so your press changed nothing. To release the
            kill switch, open the flag.
          </Banner>
        ) : (
          <Banner tone="success" role="status">
            <KillEffect flag={flag} />
          </Banner>
        )}
        <Button asChild size="lg">
          <a href={back.href}>Open the flag</a>
        </Button>
        <p className="flex flex-wrap justify-center gap-x-4 text-muted [&>a]:py-1 [&>a]:underline">
          {others.map(({ key, name }) => (
            <a key={key} href={killHref(key, flag.key)}>
              Kill it in {name}
            </a>
          ))}
          <a href={killHref(environment.key)}>Kill another flag</a>
        </p>
      </PlainPage>
    );
  }
  return (
    <PlainPage
      title={`Kill ${flag.key}?`}
      description={<KillEffect flag={flag} />}
      back={back}
      color={environment?.color}
    >
      <PlainForm
        name="kill"
        state={state}
        submit={
          <>
            <OctagonX />
            Kill flag
          </>
        }
      >
        <input type="hidden" name="flag" value={flag.key} />
        <EnvironmentField state={state} />
      </PlainForm>
    </PlainPage>
  );
}

/** Asks which flag to kill. */
export function PlainKillSearch({ found, state }: { found: FlagListPage; state: PlainFormState }): ReactNode {
  const { values, environment } = state;
  const env = environment?.key ?? values.env ?? "";
  return (
    <PlainPage
      title={environment ? `Kill a flag in ${environment.name}` : "Kill a flag"}
      description="Choose the flag. The next page asks before it does anything."
      back={{ href: hrefWith("/flags", { env }), label: "Flags" }}
      color={environment?.color}
    >
      <FormError error={values.flag && `There is no flag "${values.flag}".`} />
      <form action="/kill" className="flex gap-2">
        <input type="hidden" name="env" value={env} />
        <Input
          type="search"
          autoComplete="off"
          autoCapitalize="none"
          name="q"
          aria-label="Search flags"
          placeholder="Search flags"
          maxLength={LIMITS.nameLength}
          defaultValue={values.q}
        />
        <Button type="submit">Search</Button>
      </form>
      {found.total === 0 ? (
        <p className="text-muted">
          {found.counts.all === 0 ? "There are no flags yet." : "No flag matches."}
        </p>
      ) : (
        <ul className="-mx-2">
          {found.items.map((row) => (
            <li key={row.key}>
              <a
                href={killHref(env, row.key)}
                className="flex min-h-10 items-center justify-between gap-3 rounded-md px-2 py-1 hover:bg-subtle"
              >
                <span className="min-w-0">
                  <span className="block truncate font-medium">{row.name}</span>
                  {row.name !== row.key && (
                    <span className="block truncate font-mono text-xs text-muted">{row.key}</span>
                  )}
                </span>
                {row.killedIn.includes(env) ? (
                  <Badge tone="danger">Killed</Badge>
                ) : (
                  environment && <Badge>{row.enabledIn.includes(env) ? "On" : "Off"}</Badge>
                )}
              </a>
            </li>
          ))}
        </ul>
      )}
      {found.total > found.items.length && (
        <p className="text-xs text-muted">
          These are {found.items.length} of {formatCount(found.total)}. Search to find the others.
        </p>
      )}
    </PlainPage>
  );
}
