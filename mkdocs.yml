site_name: lrpbench
site_dir: build/site
use_directory_urls: false
strict: true
hooks:
  - docs/hooks/reference.py
  - docs/hooks/repository.py
exclude_docs: hooks/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
not_in_nav: repository/
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.tabs, search.highlight]
extra_css: [site.css]
markdown_extensions:
  - pymdownx.escapeall
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

nav:
  - Start:
      - Overview: index.md
      - Compare an algorithm: tutorial.md
      - Study a variant: your-variant.md
      - Plan depots: your-data.md
      - glossary.md
  - How-to:
      - Plan:
          - questions.md
          - road-distances.md
          - Fleets and time windows: route-rules.md
          - Further rules: further-rules.md
          - Many days: periods.md
          - echelons.md
          - what-if.md
          - plan-page.md
      - Compare:
          - comparing.md
          - your-algorithm.md
          - other-programs.md
          - tuning.md
          - cluster.md
          - sharing.md
      - Extend:
          - your-rule.md
          - your-model.md
          - Problems, sets and formats: problems.md
          - papers.md
  - Reference:
      - commands.md
      - python.md
      - settings.md
      - formats.md
      - instances.md
      - analysis.md
      - solvers.md
  - Methods:
      - algorithms.md
      - lns.md
      - bcp.md
      - How claims are judged: claims.md
  - Results:
      - reproduction.md
      - Tables: repository/paper_tables/README.md
      - Claims: repository/paper_tables/claims.md
      - errata.md
      - records.md
      - benchmarks.md
  - Developing:
      - repository/CONTRIBUTING.md
      - architecture.md
  - Changelog: repository/CHANGELOG.md
