"""Where a chart draws a worker, for tests that point at them."""


def worker_box(chart, name):
    return next((tag.box for tags in chart.tags.values() for tag in tags if tag.stand.worker == name), None)
