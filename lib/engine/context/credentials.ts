import { isRecord, type Context } from "@/lib/base/json";

// A name is judged by its last word, which says what it holds: `accessToken` is a token, and `tokens_used` a count.

/** Spares most names the rest. */
const HINT =
  /pass|pw|secret|token|cred|cookie|auth|.key|jwt|bearer|otp|srf|salt|pin|sid|jsession|cv[vc]|card|code|headers|conn|dsn|ur[li]/i;

/** Last words that say only what form the credential has. */
const FORM =
  /(?:hash(?:ed)?|digest|value|header|string|str|text|plain|raw|encrypted|enc|base64|b64|hex|pem|json|jar|confirm|confirmation|\d+)$/;

/** Distinct enough to be found at the end of a name that has no separators, such as `csrftoken`. */
const ENDINGS = new RegExp(
  `(?:${[
    "passphrase|passcode|secret|credential|authori[sz]ation|cookie|jwt|bearer|csrf|xsrf|totp|rawheader",
    "(?:api|private|access|secret|signing|encryption|master|license|ssh|auth|sdk)key|secretkeybase",
    "(?:recovery|backup|verification|auth|authori[sz]ation|reset|otp|mfa|2fa|security)code",
    "jsessionid|phpsessid|cardnumber|connectionstring|(?:database|db|postgres|mongo|mongodb|redis)ur[li]",
  ].join("|")})s?$`,
);

/** These count only as words of their own: `author`, `compass` and `spin` hold none. */
const LAST_WORDS =
  /(?:^| )(?:pwd|pw|otp|salt|cvv|cvc|creds|dsn)$|^(?:pass|pin|sid)$|(?:user|db|smtp|admin|auth) (?:pass|pin)$/;

const PASSWORD = /passw(?:or)?d(?!less)/;

/** A last word that makes a name a fact about a password, such as `passwordChangedAt`. */
const FACT =
  / (?:at|on|date|time|age|days|count|attempts|length|strength|score|policy|expires|expiry|changed|updated|set|enabled|required|status|type|version)$/;

/** `HTTPAuthHeader` gives `http auth header`. */
function wordsOf(name: string): string {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

function isCredentialStep(step: string, type: string): boolean {
  let words = wordsOf(step);
  if (PASSWORD.test(words.replaceAll(" ", ""))) return !FACT.test(words);
  for (let rest = ""; words !== rest; [rest, words] = [words, words.replace(FORM, "").trim()]) {
    const joined = words.replaceAll(" ", "");
    if (ENDINGS.test(joined) || LAST_WORDS.test(words)) return true;
    // `max_tokens` is a number, and `auth` may be an entity, whose attributes are judged one by one.
    if (/tokens?$/.test(joined)) return type !== "number";
    if (/(?:^| )(?:basic|o)?auth$/.test(words)) return type === "string";
  }
  return false;
}

/** Longer names are judged by their end. */
const LONGEST_JUDGED = 100;

/** Whether an attribute's name, which may be a dotted path, says that it holds a credential. A boolean never does. */
export function isCredentialName(name: string, type: string): boolean {
  if (type === "boolean" || !HINT.test(name)) return false;
  return name
    .split(".")
    .some((step, index, { length }) =>
      isCredentialStep(step.slice(-LONGEST_JUDGED), index === length - 1 ? type : "object"),
    );
}

/** A header as a list holds it: `["cookie", "…"]`, or `{name: "Cookie", value: "…"}`. */
function isCredentialPair(item: unknown): boolean {
  const [name, value] = isRecord(item)
    ? [item.name ?? item.key, item.value]
    : Array.isArray(item) && item.length === 2
      ? item
      : [];
  return typeof name === "string" && value !== undefined && isCredentialName(name, typeof value);
}

function strip(value: unknown): unknown {
  if (Array.isArray(value)) {
    const items = value.filter((item) => !isCredentialPair(item)).map(strip);
    return items.length === value.length && items.every((item, index) => item === value[index])
      ? value
      : items;
  }
  if (!isRecord(value)) return value;
  let copy: Record<string, unknown> | undefined;
  for (const name of Object.keys(value)) {
    const member = value[name];
    const kept = isCredentialName(name, typeof member) ? undefined : strip(member);
    if (kept === member) continue;
    copy ??= { ...value };
    if (kept === undefined) Reflect.deleteProperty(copy, name);
    else copy[name] = kept;
  }
  return copy ?? value;
}

/** A context that has been through JSON, without its credentials at any depth. The same one if it has none. */
export function withoutCredentials(context: Context): Context {
  return strip(context) as Context;
}
