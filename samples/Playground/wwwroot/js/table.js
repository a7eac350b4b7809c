/** The server's description of a table, with the picks of columns that views start from. */
export function describe(description) {
  const timesIn = ({ property }) => {
    const timed = description.timed.find((column) => column.property === property);
    return timed && { hasTimes: true, thirds: timed.thirds };
  };
  const columns = description.columns.map(({ column, ...summary }, index) => ({
    ...column, ...summary, index, isOrdered: column.kind === 'number' || column.kind === 'date',
    ...timesIn(column),
  }));
  const find = (property) => columns.find((column) => column.property === property);
  const hasGaps = (column) => column.missingShare > 0.02;
  const byVariety = (some) => some.filter((column) => !column.isIdentifier && column.distinct > 1).sort((a, b) => hasGaps(a) - hasGaps(b) || b.distinct - a.distinct);
  const placeAttribute = description.similarity.find((attribute) => attribute.longitude);
  const place = placeAttribute && [placeAttribute.longitude, placeAttribute.column];
  const measures = byVariety(columns.filter((column) => column.isOrdered && column.missingShare <= 0.5 && !place?.includes(column.property)));
  const categories = byVariety(columns.filter((column) => column.kind === 'category' && column.distinct <= 100 && column.missingShare <= 0.5));
  const texts = byVariety(columns.filter((column) => column.kind === 'text' && column.missingShare <= 0.5));

  const flags = columns.filter((column) => column.kind === 'flag');
  const termColumns = [...measures.slice(0, 2), ...categories.slice(0, 3), ...flags, ...columns]
    .map((column) => column.property)
    .filter((property, index, all) => isFirst(property, index, all) && description.explorable.includes(property));

  // A term or a condition starts with its column's property: Style=Loft, Price < 9000.
  const columnOf = (term) => find(/^[^ =]*/.exec(term)[0]);
  const asTyped = (term) => (columnOf(term) ? columnOf(term).name + term.slice(columnOf(term).property.length) : term);

  const others = columns.filter((column) => !(column.isIdentifier && column.isOrdered));
  const pair = [...measures, ...categories, ...others, ...others, ...columns, ...columns].slice(0, 2).map((column) => column.property);
  const isHardToPlot = measures.length < 2 || measures.length > 30;
  return {
    ...description, columns, find, place, measures, categories, texts, columnOf, asTyped,
    /** The columns that Explore starts with. */
    termColumns: termColumns.slice(0, 6),
    axes: description.hasMap && isHardToPlot && !place ? ['map-1', 'map-2'] : measures.length < 2 && place ? place : pair,
    doubts: description.notes.filter((note) => note.isDoubt),
    /** The few columns that best tell rows apart at a glance. */
    headline: texts.length > 0 ? [texts[0]] : [...categories.slice(0, 1), ...measures, ...columns].filter(isFirst).slice(0, 3),
  };
}

export const isFirst = (item, index, all) => item !== undefined && all.indexOf(item) === index;
export const columnOptions = (columns) => columns.map((column) => [column.property, column.name]);

export const isWorded = (column) => column?.kind === 'text' || column?.kind === 'category';
