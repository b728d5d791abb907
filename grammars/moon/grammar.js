export default grammar({ name: "moon", rules: { document: () => /x/ } });
