"""Draw the README's figure: python docs/figure.py"""

from pathlib import Path

import coda_nb as cn

liver = cn.datasets.fetch_liver()
X = cn.PrevalenceFilter(min_samples=20).fit_transform(liver.parts)
zeros = cn.ZeroReplacer(method="pseudocount", pseudocount=1e-7)
markers = cn.find_markers(X, liver.metadata["status"], n_components=3, zeros=zeros, random_state=0)

figure = cn.plot.zscore_heatmap(markers, top=14).figure
figure.set_size_inches(9, 3.2)
figure.savefig(Path(__file__).with_name("liver.png"), dpi=110)
