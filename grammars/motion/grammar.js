export default grammar({ name: "motion", rules: { document: () => /x/ } });
