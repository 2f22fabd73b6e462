export { listSigningSecrets as list } from "@/lib/features/access/signing/verbs";
