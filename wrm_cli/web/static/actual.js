"use strict";
// A cell with a drop-down takes typing too: a character opens it as text.
wrm.column.cellEditorSelector = ({ eventKey, colDef }) =>
  colDef.cellEditor && eventKey?.trim().length === 1 ? { component: "agTextCellEditor" } : undefined;
