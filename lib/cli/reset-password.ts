// PLACEHOLDER
export async function resetPassword(_email: string): Promise<void> {}
