// Draws the figures that the page holds as JSON. figure.hpp describes them.
'use strict';

const WIDTHS = {
  third: 440,
  half: 660,
  full: 1340
};
const CHART_HEIGHTS = {
  third: 350,
  half: 470,
  full: 470
};
// A picture's frame is fixed, so that both axes get the same scale.
const FRAME = {
  title: 40,
  left: 78,
  bottom: 56,
  right: 16,
  bar: 112,
  tallest: 620
};
const INK = '#1c2430';

Chart.defaults.font.family = 'Helvetica, Arial, sans-serif';
Chart.defaults.font.size = 15;
Chart.defaults.color = INK;

function shortNumber(value) {
  const rounded = Number(value.toPrecision(7));
  const size = Math.abs(rounded);
  const text = size > 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded);
  return text.replace(/^-/, '\u2212');
}

function powerOfTen(exponent) {
  const raised = (c) => '\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079'['-0123456789'.indexOf(c)];
  return exponent === 0 ? '1' : '10' + [...String(exponent)].map(raised).join('');
}

function scaleOf(axis) {
  const scale = {
    type: 'linear',
    reverse: axis.reversed,
    title: {display: true, text: axis.title},
    grid: {color: '#e6e9ee', borderColor: INK, tickColor: INK, tickLength: 6},
    ticks: {callback: shortNumber, includeBounds: false, maxRotation: 0, maxTicksLimit: 9, padding: 4},
  };
  if (axis.kind !== 'plain') scale.ticks.precision = 0;
  if (axis.kind === 'count') scale.beginAtZero = true;
  if (axis.kind === 'exponent') scale.ticks.callback = powerOfTen;
  if (axis.range) [scale.min, scale.max] = axis.range;
  return scale;
}

function datasetOf(series, index) {
  const marker = {
    none: {pointRadius: series.points.length === 1 ? 3 : 0, pointStyle: 'line'},
    dot: {pointRadius: 3.5, pointStyle: 'circle'},
    ring: {pointRadius: 6, pointStyle: 'circle', backgroundColor: 'transparent'},
    diamond: {pointRadius: 6, pointStyle: 'rectRot'},
    cross: {pointRadius: 9, pointStyle: 'crossRot', pointBorderWidth: 3},
  }[series.marker];
  return {
    label: series.label,
    order: -index,  // later series on top
    data: series.points.map(([x, y]) => ({x, y})),
    showLine: series.line !== 'none',
    borderColor: series.colour,
    backgroundColor: series.colour,
    borderWidth: series.line === 'dashed' ? 1.75 : 2.25,
    borderDash: series.line === 'dashed' ? [6, 4] : [],
    borderJoinStyle: 'round',
    ...marker,
  };
}

function legendOf(figure) {
  const labels = figure.series.map((series) => series.label);
  const isLastWithLabel = (item) => item.text && labels.lastIndexOf(item.text) === item.datasetIndex;
  const dashed = (item) => ({...item, lineDash: figure.series[item.datasetIndex].line === 'dashed' ? [4, 2] : []});
  const generateLabels = (chart) => Chart.defaults.plugins.legend.labels.generateLabels(chart).map(dashed).reverse();
  return {
    display: labels.some(Boolean),
    position: 'bottom',
    labels: {usePointStyle: true, boxHeight: 9, padding: 12, font: {size: 14}, filter: isLastWithLabel, generateLabels},
    onClick(event, item, {chart}) {
      figure.series.forEach((series, i) => series.label === item.text && chart.setDatasetVisibility(i, item.hidden));
      chart.update();
    },
  };
}

function tooltipOf(figure) {
  const value = (axis, number) => `${axis.title} ${shortNumber(axis.kind === 'exponent' ? 10 ** number : number)}`;
  const label = ({dataset, raw}) => [dataset.label, value(figure.x, raw.x), value(figure.y, raw.y)].filter(Boolean);
  return {displayColors: false, callbacks: {title: () => '', label}};
}

function drawShapes({ctx, chartArea: area}, figure) {
  const scale = area.width / figure.extent[0];
  const toCanvas = new DOMMatrix([scale, 0, 0, area.height / figure.extent[1], area.left, area.top]);
  ctx.save();
  ctx.beginPath();
  ctx.rect(area.left, area.top, area.width, area.height);
  ctx.clip();
  ctx.lineJoin = 'round';
  for (const shape of figure.shapes) {
    const path = new Path2D();
    path.addPath(new Path2D(shape.path), toCanvas);
    ctx.setLineDash(shape.dashed ? [6, 4] : []);
    Object.assign(ctx, {fillStyle: shape.fill, strokeStyle: shape.stroke, lineWidth: shape.width});
    if (shape.fill) ctx.fill(path);
    if (shape.stroke) ctx.stroke(path);
  }
  ctx.restore();
  ctx.strokeStyle = INK;
  ctx.strokeRect(area.left, area.top, area.width, area.height);
}

function drawColourBar({ctx, scales: {bar: scale}}, bar) {
  const [left, width] = [scale.left + 12, 18];
  const step = scale.height / bar.colours.length;
  ctx.save();
  bar.colours.forEach((colour, i) => {
    ctx.fillStyle = colour;
    ctx.fillRect(left, scale.bottom - (i + 1) * step, width, step + (i > 0 ? 0.5 : 0));
  });
  ctx.strokeStyle = ctx.fillStyle = INK;
  ctx.strokeRect(left, scale.top, width, scale.height);
  if (bar.mark !== null) ctx.fillRect(left - 3, scale.getPixelForValue(bar.mark) - 1.25, width + 6, 2.5);
  ctx.restore();
}

// Turns the configuration of a chart into that of a picture, and returns its height.
function framePicture(config, figure, width) {
  const {scales, layout} = config.options;
  const aspect = figure.extent[0] / figure.extent[1];
  const room = width - FRAME.left - (figure.bar ? FRAME.bar : FRAME.right);
  const tallest = Math.min(FRAME.tallest, 1.25 * room);
  const spare = Math.max(0, room - tallest * aspect) / 2;
  const fix = (size) => (scale) =>
      Object.assign(scale, size, {paddingLeft: 0, paddingRight: 0, paddingTop: 0, paddingBottom: 0});
  layout.autoPadding = false;
  layout.padding = {left: spare, right: spare + (figure.bar ? 0 : FRAME.right)};
  scales.x.afterFit = fix({height: FRAME.bottom});
  scales.y.afterFit = fix({width: FRAME.left});
  scales.x.grid.drawOnChartArea = scales.y.grid.drawOnChartArea = false;
  config.options.events = [];
  config.plugins.push({id: 'shapes', afterDraw: (chart) => drawShapes(chart, figure)});
  if (figure.bar) {
    scales.bar = {...scaleOf(figure.bar.axis), axis: 'y', position: 'right', afterFit: fix({width: FRAME.bar})};
    scales.bar.grid = {display: false, drawBorder: false, drawTicks: false};
    scales.bar.ticks.padding = 36;
    config.plugins.push({id: 'bar', afterDraw: (chart) => drawColourBar(chart, figure.bar)});
  }
  return Math.round((room - 2 * spare) / aspect) + FRAME.title + FRAME.bottom;
}

function paintWhite({ctx, width, height}) {
  ctx.fillStyle = '#fff';
  ctx.fillRect(0, 0, width, height);
}

function addSaveButton(canvas, title) {
  const button = Object.assign(document.createElement('button'), {textContent: 'Save PNG'});
  button.onclick = () => {
    const download = title.toLowerCase().replace(/[^a-z0-9]+/g, '-') + '.png';
    Object.assign(document.createElement('a'), {download, href: canvas.toDataURL()}).click();
  };
  canvas.after(button);
}

function draw(figure, canvas) {
  const config = {
    type: 'scatter',
    data: {datasets: figure.series.map(datasetOf)},
    options: {
      animation: false,
      responsive: false,
      devicePixelRatio: 2.5,  // a saved figure then fills a slide
      interaction: {mode: 'nearest', intersect: false},
      layout: {padding: {right: 10}},
      scales: {x: scaleOf(figure.x), y: scaleOf(figure.y)},
      plugins: {
        title: {display: true, text: figure.title, font: {size: 17, lineHeight: '20px'}, padding: 10},
        legend: legendOf(figure),
        tooltip: tooltipOf(figure),
      },
    },
    plugins: [{id: 'paper', beforeDraw: paintWhite}],
  };
  canvas.width = WIDTHS[figure.size];
  canvas.height = figure.shapes.length ? framePicture(config, figure, canvas.width) : CHART_HEIGHTS[figure.size];
  new Chart(canvas, config);
  addSaveButton(canvas, figure.title);
}

const canvases = document.querySelectorAll('canvas');
JSON.parse(document.getElementById('figures').textContent).forEach((figure, i) => draw(figure, canvases[i]));
