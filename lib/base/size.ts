export const KIB = 1_024;
export const MIB = 1_048_576;
export const GIB = 1_073_741_824;
