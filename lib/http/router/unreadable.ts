import { maxHeaderSize, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { ErrorCode } from "@/lib/base/errors";
import { errorReply, sendOnSocket } from "./reply";

type Refusal = [status: number, code: ErrorCode, message: string];

const MALFORMED: Refusal = [
  400,
  "invalid",
  "The request is not valid HTTP. Escape any spaces in its address.",
];
const REFUSALS: Record<string, Refusal> = {
  HPE_HEADER_OVERFLOW: [431, "too_large", `The address and the headers take at most ${maxHeaderSize} bytes.`],
  ERR_HTTP_REQUEST_TIMEOUT: [408, "invalid", "The request took too long to arrive."],
};

/** Node's own answer to a request that it cannot parse has no body, and so names no cause. */
export function refuseUnreadable(error: NodeJS.ErrnoException, socket: Duplex): void {
  const answering = (socket as { _httpMessage?: ServerResponse })._httpMessage?.headersSent;
  if (!socket.writable || answering) return void socket.destroy();
  const [status, code, message] = REFUSALS[error.code ?? ""] ?? MALFORMED;
  sendOnSocket(socket, errorReply({ code, message, issues: [] }, status));
}
