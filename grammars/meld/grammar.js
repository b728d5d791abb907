export default grammar({ name: "meld", rules: { document: () => /x/ } });
