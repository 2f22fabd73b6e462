import addFormats from "ajv-formats";
import { Ajv2020 } from "ajv/dist/2020";
import { parse } from "yaml";
import { readSpecification } from "@/test/support/requirements";

const SPEC = readSpecification("ofrep.openapi.yaml");

export const hasSpec = SPEC !== "";

/** Checks bodies against OFREP's OpenAPI document, and returns what is wrong. */
export function loadSpec() {
  const spec = parse(SPEC);
  const { schemas } = spec.components;
  // As published, its `oneOf` of value types admits no value at all: `codeDefaultFlag` matches everything, and an
  // integer is a float too. These two changes make it say what its prose says.
  schemas.codeDefaultFlag.not = { required: ["value"] };
  schemas.evaluationSuccess.allOf[1] = { anyOf: schemas.evaluationSuccess.allOf[1].oneOf };
  const ajv = addFormats(new Ajv2020({ strict: false })).addSchema({ components: spec.components }, "ofrep");

  function problems(reference: string, body: unknown) {
    const validate = ajv.getSchema(`ofrep${reference}`)!;
    return validate(body) ? [] : validate.errors;
  }
  return {
    ofEvent: (data: unknown) => problems("#/components/schemas/sseEventData", data),
    ofResponse(path: string, { status, body }: { status: number; body: unknown }) {
      const response = spec.paths[path].post.responses[status];
      if (!response) return [`${status} is not one of its statuses`];
      return response.content ? problems(response.content["application/json"].schema.$ref, body) : [];
    },
  };
}
