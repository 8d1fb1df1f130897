"""A project's settings and tables, in the terms of `satpy.scan`."""

import pandas as pd

import satpy
from compat.inputs import Inputs
from compat.parameters import Settings
from compat.parameters.choices import PValues
from compat.translate import clusters, steps
from compat.translate.data_sets import table_and_model
from compat.translate.periods import adjustments, time
from compat.translate.places import where, window
from compat.translate.values import word
from satpy.analysis import Analysis


def translate(
    settings: Settings, inputs: Inputs, *, corrected: bool
) -> tuple[Analysis, list[pd.DataFrame]]:
    """What is to be scanned, and a table for each data set."""
    tables, models = zip(
        *(table_and_model(settings, inputs, each) for each in inputs.data_sets), strict=True
    )
    sequential = settings.p_values is PValues.SEQUENTIAL
    analysis = Analysis(
        models=models,
        where=where(settings, inputs),
        window=satpy.Circles() if settings.is_purely_temporal else window(settings, inputs),
        time=time(settings),
        direction=word(settings.scan_areas),
        adjust=adjustments(settings, inputs, corrected=corrected),
        restrict=clusters.restrictions(settings),
        report=clusters.reporting(settings),
        combine=word(settings.data_set_purpose),
        iterate=steps.iterate(settings),
        drilldown=steps.drilldown(settings),
        power=steps.power(settings, inputs),
        replicates=settings.replicates,
        simulated=inputs.simulations,
        p_values=word(settings.p_values),
        stop_after=settings.early_stop_threshold if sequential else None,
        seed=settings.seed,
        corrected=corrected,
    )
    return analysis, list(tables)
