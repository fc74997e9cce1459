/* The catalog, and the records of a data set. */
import { get, viewAddress } from '../api.js';
import { html } from '../dom.js';
import { counted, recordFormat, size } from '../format.js';
import { filler, heading, item, searchField, table } from '../parts/layout.js';
import { emptyState, failure } from '../parts/notices.js';
import { showOnPaper } from '../parts/paper.js';

/** @typedef {import('../view.js').View} View */
/**
 * @typedef {{name: string, kind: string, volume: string?, related: string?, created: string?,
 *            recfm?: string, lrecl?: number, records?: number, bytes?: number, members?: number}} Entry
 */

/** @param {Entry} entry */
function addressOf({ name, kind, volume, related }) {
  if (kind === 'partitioned') return viewAddress(['libraries', name]);
  if (kind === 'tape') return viewAddress(['tapes', `library/${volume}.aws`]);
  if (kind === 'sequential' || kind === 'cluster') return viewAddress(['datasets', name]);
  return viewAddress(['datasets'], { pattern: related ?? name });
}

/** @param {string} pattern */
async function catalog(pattern) {
  /** @type {{datasets: Entry[], more: boolean}} */
  const { datasets, more } = await get(['datasets'], { pattern: pattern && `${pattern.replace(/\*$/, '')}*` });

  if (!datasets.length) {
    return pattern
      ? emptyState('The catalog has no such name', 'In a pattern, % is one character, * is any part of a qualifier, and ** is any number of qualifiers.')
      : emptyState('The catalog is empty', 'OS jobs and ', html('code', {}, 'jobdeck dataset import'), ' put data sets here. DOS files are on the ',
        html('a', { href: viewAddress(['packs']) }, 'packs'), '.');
  }
  return html('div', { class: 'stack' }, table([
    { title: 'Name', cell: (entry) => item(addressOf(entry), entry.name) },
    { title: 'Kind', cell: (entry) => entry.kind },
    { title: 'Format', class: 'minor', cell: recordFormat },
    { title: 'Records', class: 'figure', cell: (entry) => (entry.members === undefined ? entry.records : counted(entry.members, 'member')) },
    { title: 'Size', class: 'figure minor', cell: (entry) => entry.bytes !== undefined && size(entry.bytes) },
    {
      title: 'Volume', class: 'minor',
      cell: ({ volume, kind }) => (volume && kind !== 'tape' ? html('a', { href: viewAddress(['packs', volume]) }, volume) : volume),
    },
    { title: 'Created', class: 'minor quiet', cell: (entry) => entry.created },
  ], datasets),
  more && html('p', { class: 'quiet' }, `The first ${counted(datasets.length, 'entry', 'entries')}. Type a name to find the rest.`));
}

/**
 * @param {string} name
 * @param {string} [volume]
 */
async function formNote(name, volume) {
  /** @type {{summary: string, forms: {layout: string?}[]}} */
  const { summary, forms } = await get(['forms'], { name, volume });
  const layouts = forms.flatMap(({ layout }) => layout ?? []).join('\n\n');

  return summary && html('span', { class: 'quiet', title: layouts }, `Form: ${summary}`);
}

/**
 * @param {View} view
 * @param {string} name
 * @param {string} [volume] for a file that is found by its pack, and not in the catalog
 */
export async function showRecords(view, name, volume) {
  const parts = volume ? ['packs', volume, name] : ['datasets', name], hex = view.parts.at(-1) === 'hex';
  /** @type {[string, string][]} */
  const trail = volume ? [['Packs', viewAddress(['packs'])], [volume, viewAddress(['packs', volume])]] : [['Data sets', viewAddress(['datasets'])]];
  const toggle = html('a', { class: 'button', href: viewAddress(hex ? parts : [...parts, 'hex']) }, hex ? 'Show as text' : 'Show in hexadecimal');

  view.addKeys({ keys: 'x', does: 'text or hexadecimal', run: () => toggle.click() });
  return showOnPaper(view, {
    title: name, path: ['records'], query: { name, volume, hex }, cards: !hex,
    address: (line) => viewAddress(hex ? [...parts, 'hex'] : parts, { line }),
  }, heading(name, trail, await formNote(name, volume), toggle));
}

/** @param {View} view */
export async function showDataSets(view) {
  if (view.parts[0]) return showRecords(view, view.parts[0]);

  const content = html('div');
  const fill = filler(content, () => catalog(view.argument('pattern').trim()), failure);

  await fill();
  view.show('Data sets', heading('Data sets', [], searchField('Name or pattern', view.argument('pattern'), (pattern) => {
    view.remember({ pattern });
    fill();
  })), content);
}
