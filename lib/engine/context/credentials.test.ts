import { expect, test } from "vitest";
import { withoutCredentials } from "./credentials";

const names = (text: string) => text.trim().split(/\s+/);

test.each(
  names(`
    password Password PASSWORD passwordHash password_hash PasswordHash passwordhash hashed_password encryptedPassword
    password_digest password2 password_confirmation pass_word passwd pwd db_pass pass passphrase salt pin otp totpSecret
    authorization Authorization Proxy-Authorization HTTP_AUTHORIZATION authHeader auth basicAuth x-auth-token
    cookie cookies Set-Cookie signedCookies cookieJar sessionCookie connect.sid JSESSIONID
    token tokens accessToken access_token ACCESSTOKEN refresh-token idToken csrftoken X-CSRF-Token _csrf jwt tokenHash
    apiKey api_key apikey X-API-Key APIKey apiKeys privateKey private_key_pem AWS_SECRET_ACCESS_KEY clientSecret secrets
    credentials resetPasswordToken recovery_codes cvv card_number DATABASE_URL connectionString rawHeaders
    user.password headers.cookie.theme`),
)("%s is dropped, at any depth", (name) => {
  const attributes = { [name]: "s3cret", plan: "pro" };
  expect(withoutCredentials({ ...attributes, user: { devices: [attributes] } })).toEqual({
    plan: "pro",
    user: { devices: [{ plan: "pro" }] },
  });
});

test.each(
  names(`
    key user.key api.key targetingKey distinctId flagKey clientKey publicKey idempotency_key monkey keyboard
    author authors authority authorId authProvider auth_method authenticatedAt authorization_level oauthProvider
    tokens_used tokenCount token_type tokenizer secretary secret_santa_group cookieConsent cookie_policy
    passport passenger compass season_pass passwordless password_changed_at passwordStrength
    pinned spin pin_code hash commit_hash basalt inside ssid sessionId session country_code url card_brand api_key_id`),
)("%s is kept", (name) => {
  const context = { [name]: "x", user: { [name]: "x" } };
  expect(withoutCredentials(context)).toBe(context);
});

test("counts, switches and an entity called auth are kept, and a numeric password is not", () => {
  const kept = { max_tokens: 500, tokens: 3, has_password: true, acceptsCookies: false };
  expect(withoutCredentials({ ...kept, password: 1234, auth: { role: "admin", token: "t" } })).toEqual({
    ...kept,
    auth: { role: "admin" },
  });
});

test("a header in a list of pairs is dropped", () => {
  const context = {
    entries: [
      ["cookie", "a=1"],
      ["accept", "*/*"],
    ],
    har: [{ name: "Authorization", value: "Bearer t" }],
    signInMethods: ["password", "google"],
  };
  expect(withoutCredentials(context)).toEqual({ ...context, entries: [["accept", "*/*"]], har: [] });
});
