import { conflict, isDimmerError, type Path } from "@/lib/base/errors";
import { truncate } from "@/lib/base/text/format";
import { callerOf } from "../router/authenticate";
import type { KeyedRequest } from "../router/route";
import type { Resource } from "./resource";

type Member = ReturnType<Resource["present"]>;

const LONGEST_NAME = 200;

async function find(resource: Resource, request: KeyedRequest, id: string): Promise<Member | undefined> {
  try {
    return resource.present(await resource.get(callerOf(request), { id } as never), request);
  } catch (error) {
    if (isDimmerError(error) && (error.code === "not_found" || error.code === "invalid")) return undefined;
    throw error;
  }
}

/** Refuses a `PUT` whose body describes another member than its URL does, since that would overwrite the wrong one. */
export async function checkIdentity(
  resource: Resource,
  request: KeyedRequest,
  { id, attributes }: { id?: string | null; attributes: Record<string, unknown> },
): Promise<void> {
  const { attribute = "", normalise = String } = resource.namedBy ?? {};
  const address = request.params.id ?? "";
  const given = resource.namedBy && attributes[attribute];
  const name = typeof given === "string" && given ? given : undefined;
  const isAddress = (text?: string | null): boolean => !text || normalise(text) === normalise(address);
  if (isAddress(name) && isAddress(id)) return;

  const target = await find(resource, request, address);
  // If the URL names nothing, the verb answers 404. A verb for members whose ids are names may create one instead.
  if (!target && !resource.idField) return;
  const isTarget = (text: string): boolean =>
    [address, target?.id, target?.[attribute]].some(
      (own) => typeof own === "string" && normalise(own) === normalise(text),
    );

  function refuse(other: string, path: Path): never {
    const noun = resource.type.replaceAll("_", " ");
    const message = `This document is the ${noun} "${truncate(other, LONGEST_NAME)}", but the address is that of "${address}". To copy its settings there, leave out its ${attribute ? `id and ${attribute}` : "id"}.`;
    throw conflict(message, path);
  }
  // Where one of the two is right, the other may name nothing: an id from another installation, or an edited key.
  const isOther = async (text: string, vouched: boolean): Promise<boolean> =>
    !isTarget(text) && (!vouched || (await find(resource, request, text)) !== undefined);
  if (name && (await isOther(name, !!id && isTarget(id)))) refuse(name, ["data", "attributes", attribute]);
  if (id && (await isOther(id, !!name && isTarget(name)))) refuse(id, ["data", "id"]);
}
