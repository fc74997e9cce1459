/* One job: its first card, its flowchart, its diagnostics and its output. */
import { apiAddress, get, viewAddress } from '../api.js';
import { html, refill } from '../dom.js';
import { counted, moment, number } from '../format.js';
import { commandButtons, commandKeys } from '../parts/commands.js';
import { flowchart } from '../parts/flowchart.js';
import { facts, filler, heading } from '../parts/layout.js';
import { emptyState, failure } from '../parts/notices.js';
import { Paper } from '../parts/paper.js';
import { punchedCard } from '../parts/punched_card.js';
import { diagnosticList, stamp, standingOf } from '../parts/results.js';

/** @typedef {import('../parts/results.js').Job} Job */
/** @typedef {import('../parts/results.js').Diagnostic} Diagnostic */
/** @typedef {import('../parts/flowchart.js').FlowStep} FlowStep */
/** @typedef {{id: number, name: string, step: string?, kind: string, records: number}} Output */
/** @typedef {{job: Job, outputs: Output[], diagnostics: Diagnostic[]}} JobRecord */

/** @param {Job} job @param {Output} output @param {number} [line] */
function outputAddress(job, output, line) {
  return viewAddress(['jobs', job.id], { output: output.id, line });
}

/** @param {JobRecord} record @param {Diagnostic} diagnostic */
function cardAddress({ job, outputs }, diagnostic) {
  const input = outputs.find(({ kind }) => kind === 'input');
  return input && diagnostic.card ? outputAddress(job, input, diagnostic.card) : undefined;
}

/**
 * The steps that the cards call for, with what the spool knows of each.
 * @param {JobRecord} record
 * @param {FlowStep[]} planned
 */
function stepsOf({ job, outputs }, planned) {
  const unmatched = [...planned];
  /** @type {FlowStep[]} */
  const steps = job.steps.map((step) => {
    const index = unmatched.findIndex(({ name, program }) => name === step.name && (job.dialect === 'os' || program === step.program));
    return { files: [], ...(index < 0 ? {} : unmatched.splice(0, index + 1).pop()), ...step };
  });

  if (job.state !== 'ended') {
    steps.push(...unmatched.map((step, index) => ({ ...step, result: !index && step.name === job.step ? 'running' : undefined })));
  }
  return steps.map((step) => ({
    ...step,
    files: [
      ...outputs.filter((output) => output.step === step.name && output.records).map((output) => ({
        name: counted(output.records, output.kind === 'punch' ? 'card' : 'line'), label: output.name, use: 'write',
        medium: output.kind === 'punch' ? 'cards' : 'listing', href: outputAddress(job, output),
      })),
      ...step.files.map((file) => (
        job.dialect === 'os' && file.medium === 'disk' ? { ...file, href: viewAddress(['datasets'], { pattern: file.name.split('(')[0] }) } : file)),
    ],
  }));
}

/**
 * On a card, what is wrong with it; on a listing's message, the way to its card.
 * @param {JobRecord} record
 * @param {Output} output
 */
function remarksOn(record, output) {
  /** @param {string} text */
  const gist = (text) => text.toUpperCase().replace(/\s+/g, ' ');

  /** @type {(line: number, text: string) => import('../parts/paper.js').Remark | undefined} */
  return (line, text) => {
    if (output.kind === 'input') {
      const found = record.diagnostics.find(({ card }) => card === line);
      return found && { severity: found.severity, text: found.message };
    }

    const told = record.diagnostics.filter(({ card, message }) => card && gist(text).includes(gist(message).slice(0, 50)));
    // The same words about several cards do not tell which of them this line means.
    return new Set(told.map(({ card }) => card)).size === 1
      ? { severity: told[0].severity, text: `card ${told[0].card} →`, href: cardAddress(record, told[0]) }
      : told[0] && { severity: told[0].severity, text: `${told.length} cards, listed above` };
  };
}

/** @param {JobRecord} record @param {Output} output */
function openPaper(record, output) {
  const path = ['jobs', record.job.id, 'outputs', String(output.id)];

  return Paper.open({
    title: `Output ${output.name}`,
    path,
    cards: output.kind === 'input' || output.kind === 'punch',
    address: (line) => outputAddress(record.job, output, line),
    remark: remarksOn(record, output),
    tools: html('a', { class: 'button', href: apiAddress([...path, 'text']), download: `${record.job.id}.${output.name}.txt` }, 'Download'),
  });
}

/** @param {Job} job @param {string?} firstCard @param {(command: string) => unknown} afterwards */
function summary(job, firstCard, afterwards) {
  return [
    html('div', {},
      heading([job.name, ' ', html('small', {}, job.id), ' ', stamp(standingOf(job))], [['Queue', viewAddress(['jobs'])]]),
      facts({
        System: job.dialect.toUpperCase(), User: job.user, Class: job.class, Priority: job.priority,
        Submitted: !job.started && moment(job.submitted), Started: moment(job.started), Ended: moment(job.ended),
        Result: job.state === 'interrupted' && job.result,
      }),
      html('div', { class: 'tools' }, commandButtons(job, afterwards),
        html('a', { class: 'button', href: viewAddress(['editor'], { job: job.id }), 'data-key': 'edit' }, 'Edit the deck'))),
    firstCard && punchedCard(firstCard),
  ];
}

/** @param {JobRecord} record */
function diagnosticsOf(record) {
  return record.diagnostics.length > 0 && diagnosticList(record.diagnostics, (diagnostic) => {
    const href = cardAddress(record, diagnostic);
    return href ? html('a', { href, 'data-item': true, 'data-key': href }, `card ${diagnostic.card}`) : '';
  });
}

/** @param {JobRecord} record @param {Output | undefined} chosen */
function outputTabs({ job, outputs }, chosen) {
  return outputs.map((output) => html('a', {
    href: outputAddress(job, output), 'aria-current': output === chosen && 'true', 'data-key': `output ${output.id}`,
  }, output.step && html('span', { class: 'quiet' }, `${output.step}.`), output.name, html('small', {}, number(output.records))));
}

/**
 * OS explains a failure in JESYSMSG.
 * @param {JobRecord} record
 */
function firstToRead({ outputs, diagnostics }) {
  const failed = diagnostics.some(({ severity }) => severity === 'error');

  return outputs.find(({ name }) => failed && name === 'JESYSMSG') ??
    outputs.find(({ kind, records }) => kind === 'listing' && records) ?? outputs[0];
}

/** @param {Job} job */
function noOutput(job) {
  return job.state === 'ended' || job.state === 'interrupted'
    ? emptyState('No output', 'This job left nothing in the spool.')
    : emptyState(`The job is ${job.state}`, 'Its output will appear here.');
}

/** @param {import('../view.js').View} view */
export async function showJob(view) {
  const [top, picture, problems] = ['job-summary', '', ''].map((kind) => html('div', { class: kind }));
  const tabs = html('nav', { class: 'tabs', 'aria-label': 'Outputs' }), panel = html('div');
  const plan = await get(['jobs', view.parts[0], 'flow']);
  /** @type {JobRecord} */
  let record;
  /** @type {Paper?} */
  let paper = null;
  let loaded = '';

  const chosenOutput = () => record.outputs.find(({ id }) => String(id) === view.argument('output')) ?? firstToRead(record);
  const fillPanel = filler(panel, async () => {
    const output = chosenOutput(), opened = output ? await openPaper(record, output) : null;
    if (output === chosenOutput()) paper = opened;
    return opened?.element ?? noOutput(record.job);
  }, failure);

  async function drawOutput() {
    const wanted = JSON.stringify([chosenOutput(), record.diagnostics, record.job.state]);

    refill(tabs, outputTabs(record, chosenOutput()));
    if (wanted !== loaded) {
      loaded = wanted;
      await fillPanel();
    }
    if (Number(view.argument('line'))) paper?.goTo(Number(view.argument('line')));
  }

  /** @param {string} command */
  function afterCommand(command) {
    if (command === 'purge') location.hash = viewAddress(['jobs']);
    else refresh();
  }

  /** @param {number} direction */
  function changeOutput(direction) {
    const output = record.outputs[record.outputs.indexOf(chosenOutput()) + direction];
    if (output) location.hash = outputAddress(record.job, output);
  }

  const refresh = await view.watch(() => get(['jobs', plan.id]), (/** @type {JobRecord} */ latest) => {
    const steps = stepsOf(latest, plan.steps);

    record = latest;
    refill(top, summary(record.job, plan.card, afterCommand));
    refill(picture, steps.length > 0 && flowchart(steps));
    refill(problems, diagnosticsOf(record));
    drawOutput();
  });

  view.onQuery = () => drawOutput().then(() => paper?.element.scrollIntoView({ block: 'nearest' }));
  view.addKeys(
    ...commandKeys(() => record.job, afterCommand),
    { keys: 'e', does: 'edit the deck', run: () => { location.hash = viewAddress(['editor'], { job: plan.id }); } },
    { keys: ']', does: 'next output', run: () => changeOutput(1) },
    { keys: '[', does: 'previous output', run: () => changeOutput(-1) },
    ...Paper.keys(() => paper));
  view.show(plan.id, top, problems, picture, html('div', {}, tabs, panel));
}
