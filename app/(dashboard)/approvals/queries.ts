export {
  countPending as pending,
  getReview as review,
  listRequests as list,
} from "@/lib/features/approvals/read";
