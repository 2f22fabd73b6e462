export { exportFile, previewImport as preview } from "@/lib/server/transfer/verbs";
