/** Whether `Accept-Encoding` names an encoding, and does not refuse it with `q=0`. */
export function acceptsEncoding(acceptEncoding: string | null | undefined, encoding: "br" | "gzip"): boolean {
  return (acceptEncoding ?? "").split(",").some((offer) => {
    const [name, weight = ""] = offer.split(";").map((part) => part.trim().toLowerCase());
    return name === encoding && !/^q=0(\.0*)?$/.test(weight);
  });
}
