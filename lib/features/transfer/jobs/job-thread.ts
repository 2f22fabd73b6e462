import { KINDS } from "@/lib/features/kinds";
import { serveJobs } from "./serve";

serveJobs(KINDS);
