// The root is named only because this example lies inside another project.
export default { turbopack: { root: import.meta.dirname } };
