export {
  countPending as pending,
  getReview as review,
  listRequests as list,
} from "@/lib/server/approvals/read";
