import { invalid } from "../errors";
import { LIMITS } from "../limits";
import { MIB } from "../size";
import { decodeText } from "../text/decode";

/** The first bytes of .xlsx, .ods and .numbers files, and of .xls files. */
const WORKBOOK_MARKS = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** The text of an uploaded list, for `readList`. Throws an `invalid` error that says what to do. */
export async function listFileText(file: Blob): Promise<string> {
  if (file.size > LIMITS.managementBodyBytes) {
    const most = LIMITS.managementBodyBytes / MIB;
    throw invalid([], `This file is larger than ${most} MB. Keep only the column of ids.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (WORKBOOK_MARKS.some((mark) => mark.every((byte, i) => bytes[i] === byte)))
    throw invalid(
      [],
      "This is a workbook or an archive. Save the sheet as CSV UTF-8, or copy the column and paste it.",
    );
  return decodeText(bytes);
}
