# The one source of the site's navigation: `make docs` reads it too. List every notebook by its path.
project:
  type: website
  output-dir: _docs
  render:
    - nbs/**/*.ipynb

format:
  html:
    toc: true

website:
  title: coda_nb
  search: true
  sidebar:
    style: floating
    collapse-level: 1
    contents:
      - nbs/index.ipynb
      - section: Guides
        contents:
          - nbs/guide/which_method.ipynb
          - nbs/guide/biomarkers.ipynb
          - nbs/guide/report.ipynb
          - nbs/guide/files.ipynb
          - nbs/guide/zeros.ipynb
          - nbs/guide/networks.ipynb
          - nbs/guide/tables.ipynb
          - nbs/guide/pipelines.ipynb
          - nbs/guide/from_r.ipynb
          - nbs/guide/caveats.ipynb
          - nbs/guide/cluster.ipynb
          - nbs/guide/benchmarks.ipynb
      - section: Papers
        contents:
          - nbs/papers/printed_results.ipynb
          - nbs/papers/jaskova_2025.ipynb
          - nbs/papers/kynclova_2017.ipynb
          - nbs/papers/erb_2020.ipynb
          - nbs/papers/jin_2022.ipynb
          - nbs/papers/facevicova_2016.ipynb
      - section: Methods
        contents:
          - section: Core
            contents:
              - nbs/methods/core/geometry.ipynb
              - nbs/methods/core/checks.ipynb
              - nbs/methods/core/labels.ipynb
              - nbs/methods/core/memory.ipynb
              - nbs/methods/core/pairs.ipynb
              - nbs/methods/core/parallel.ipynb
              - nbs/methods/core/threads.ipynb
              - nbs/methods/core/progress.ipynb
              - nbs/methods/core/tiles.ipynb
              - nbs/methods/core/products.ipynb
              - nbs/methods/core/display.ipynb
          - section: Coordinates
            contents:
              - nbs/methods/coordinates/logratios.ipynb
              - nbs/methods/coordinates/partition.ipynb
              - nbs/methods/coordinates/basis.ipynb
              - nbs/methods/coordinates/systems.ipynb
              - nbs/methods/coordinates/transformers.ipynb
          - section: Zeros
            contents:
              - nbs/methods/zeros/summary.ipynb
              - nbs/methods/zeros/filter.ipynb
              - nbs/methods/zeros/limits.ipynb
              - nbs/methods/zeros/multiplicative.ipynb
              - nbs/methods/zeros/counts.ipynb
              - nbs/methods/zeros/lrsvd.ipynb
              - nbs/methods/zeros/methods.ipynb
              - nbs/methods/zeros/replacer.ipynb
          - section: Markers
            contents:
              - nbs/methods/markers/outcome.ipynb
              - nbs/methods/markers/design.ipynb
              - nbs/methods/markers/pls.ipynb
              - nbs/methods/markers/components.ipynb
              - nbs/methods/markers/linear.ipynb
              - nbs/methods/markers/system_fits.ipynb
              - nbs/methods/markers/estimators.ipynb
              - nbs/methods/markers/zeros.ipynb
              - nbs/methods/markers/bootstrap.ipynb
              - nbs/methods/markers/zscores.ipynb
              - nbs/methods/markers/permutation.ipynb
              - nbs/methods/markers/single_parts.ipynb
              - nbs/methods/markers/find.ipynb
              - nbs/methods/markers/result.ipynb
              - nbs/methods/markers/sensitivity.ipynb
              - nbs/methods/markers/pair_scores.ipynb
              - nbs/methods/markers/pair_logistic.ipynb
              - nbs/methods/markers/select_pairs.ipynb
          - section: Association
            contents:
              - nbs/methods/association/matrices.ipynb
              - nbs/methods/association/balances.ipynb
              - nbs/methods/association/pearson.ipynb
              - nbs/methods/association/ranks.ipynb
              - nbs/methods/association/robust.ipynb
              - nbs/methods/association/symmetric.ipynb
              - nbs/methods/association/intervals.ipynb
              - nbs/methods/association/conversions.ipynb
              - nbs/methods/association/shrinkage.ipynb
              - nbs/methods/association/estimator.ipynb
              - nbs/methods/association/precision.ipynb
              - nbs/methods/association/partial.ipynb
              - nbs/methods/association/closure.ipynb
              - nbs/methods/association/significance.ipynb
          - section: Tables
            contents:
              - nbs/methods/tables/input.ipynb
              - nbs/methods/tables/sample.ipynb
              - nbs/methods/tables/geometry.ipynb
              - nbs/methods/tables/dependence.ipynb
              - nbs/methods/tables/layout.ipynb
              - nbs/methods/tables/basis.ipynb
              - nbs/methods/tables/covariance.ipynb
              - nbs/methods/tables/inference.ipynb
              - nbs/methods/tables/tables.ipynb
          - section: Files
            contents:
              - nbs/methods/io/read.ipynb
              - nbs/methods/io/dataset.ipynb
              - nbs/methods/io/size.ipynb
              - nbs/methods/io/formats.ipynb
              - nbs/methods/io/encoding.ipynb
              - nbs/methods/io/delimited.ipynb
              - nbs/methods/io/cells.ipynb
              - nbs/methods/io/header.ipynb
              - nbs/methods/io/sheet.ipynb
              - nbs/methods/io/table.ipynb
              - nbs/methods/io/names.ipynb
              - nbs/methods/io/labels.ipynb
              - nbs/methods/io/orientation.ipynb
              - nbs/methods/io/roles.ipynb
              - nbs/methods/io/choice.ipynb
              - nbs/methods/io/amounts.ipynb
              - nbs/methods/io/ranks.ipynb
              - nbs/methods/io/metadata.ipynb
              - nbs/methods/io/notes.ipynb
          - section: Data sets
            contents:
              - nbs/methods/datasets/public.ipynb
              - nbs/methods/datasets/download.ipynb
          - section: Simulation
            contents:
              - nbs/methods/simulate/marker_study.ipynb
          - section: Plots
            contents:
              - nbs/methods/plot/style.ipynb
              - nbs/methods/plot/zeros.ipynb
              - nbs/methods/plot/ranking.ipynb
              - nbs/methods/plot/model.ipynb
              - nbs/methods/plot/correlations.ipynb
              - nbs/methods/plot/symmetric.ipynb
              - nbs/methods/plot/network.ipynb
              - nbs/methods/plot/tables.ipynb
              - nbs/methods/plot/biplot.ipynb
          - section: Report
            contents:
              - nbs/methods/report/command.ipynb
              - nbs/methods/report/options.ipynb
              - nbs/methods/report/steps.ipynb
              - nbs/methods/report/reading.ipynb
              - nbs/methods/report/selection.ipynb
              - nbs/methods/report/zeros.ipynb
              - nbs/methods/report/markers.ipynb
              - nbs/methods/report/sensitivity.ipynb
              - nbs/methods/report/associations.ipynb
              - nbs/methods/report/citations.ipynb
              - nbs/methods/report/notebook.ipynb
              - nbs/methods/report/page.ipynb
              - nbs/methods/report/files.ipynb
              - nbs/methods/report/messages.ipynb
