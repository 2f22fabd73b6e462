export { summariseImport, type ImportReport } from "./report";
export {
  EXPORT_FORMATS,
  groupOf,
  NOTE_HEADINGS,
  type ExportFormat,
  type ImportNote,
  type ImportOptions,
  type NoteGroup,
} from "./types";
