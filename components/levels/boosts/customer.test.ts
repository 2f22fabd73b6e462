import { expect, test } from "vitest";
import { meantCustomer } from "./customer";

const found = {
  attributes: ["user.key", "account.key"],
  customers: [
    { attribute: "account.key", key: "acme", label: "Acme Inc" },
    { attribute: "user.key", key: "42", label: "Ann" },
    { attribute: "account.key", key: "42", label: null },
    { attribute: "user.key", key: "43", label: "Ann" },
  ],
};

test.each([
  [{ text: " acme " }, "account.key", "acme", true],
  [{ text: "ACME" }, "account.key", "acme", true],
  [{ text: "acme inc" }, "account.key", "acme", true],
  [{ text: "42" }, "user.key", "42", true],
  [{ text: "42", attribute: "account.key" }, "account.key", "42", true],
  [{ text: "acme", attribute: "user.key" }, "user.key", "acme", false],
  [{ text: "acm" }, "user.key", "acm", false],
])("%o means that %s is %s", (input, attribute, value, known) => {
  expect(meantCustomer(input, found)).toMatchObject({
    condition: { attribute, value },
    known,
    ambiguous: false,
  });
});

test("a name that two customers share means neither", () => {
  expect(meantCustomer({ text: "Ann" }, found)).toMatchObject({ ambiguous: true });
});

test("an empty field means everyone", () => {
  expect(meantCustomer({ text: " " }, found)).toBeNull();
});
