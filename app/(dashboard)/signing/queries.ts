export { listSigningSecrets as list } from "@/lib/server/signing/verbs";
