export default grammar({ name: "lacl", rules: { document: () => /x/ } });
