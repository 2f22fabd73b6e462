export { exportFile, previewImport as preview } from "@/lib/features/transfer/verbs";
