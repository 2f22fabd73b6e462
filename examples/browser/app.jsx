import { DimmerProvider, useFeatureFlag, useFeatureFlags, useFlagStatus } from "@dimmer/sdk/react";

async function renewSignedContext() {
  const response = await fetch(`/signed-context${location.search}`);
  if (!response.ok) throw new Error(`The backend answered ${response.status}.`);
  return response.text();
}

function Checkout() {
  const isNew = useFeatureFlag("new-checkout", false);
  return <h2 className={isNew ? "card new" : "card"}>{isNew ? "One-click checkout" : "Classic checkout"}</h2>;
}

function FlagTable() {
  const flags = useFeatureFlags(["new-checkout", "pricing-experiment"]);
  return (
    <table>
      <tbody>
        {Object.entries(flags).map(([key, value]) => (
          <tr key={key}>
            <th scope="row">{key}</th>
            <td>{value === undefined ? "missing or hidden" : JSON.stringify(value)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Status() {
  return (
    <p role="status">{useFlagStatus() === "error" ? "Showing the last known flags." : "Flags are live."}</p>
  );
}

export function App({ who, dimmer }) {
  return (
    <DimmerProvider {...dimmer} renewSignedContext={renewSignedContext}>
      <main>
        <h1>Example shop</h1>
        <nav aria-label="Visit as">
          {["guest", "free", "pro"].map((name) => (
            <a key={name} href={`?as=${name}`} aria-current={name === who ? "page" : undefined}>
              {name}
            </a>
          ))}
        </nav>
        <Checkout />
        <FlagTable />
        <Status />
      </main>
    </DimmerProvider>
  );
}
