"""What the pages of one review share."""

import threading
from collections.abc import Sequence
from pathlib import Path

from strainfit.core.models import Notice
from strainfit.review.editor import Editor
from strainfit.review.evaluation import Evaluator, GroupReview
from strainfit.review.reductions import Reductions
from strainfit.review.reporting import ReportRun
from strainfit.review.state import CampaignState
from strainfit.review.workers import BackgroundJobs
from strainfit.workflow.folder import default_out


class Review:
    """`draft_notices` is None unless the campaign has just been drafted. `ended` is set when the user quits."""

    def __init__(self, config: Path, draft_notices: Sequence[Notice] | None = None) -> None:
        out = default_out(config).absolute()
        config = config.absolute()
        self.draft_notices = draft_notices
        self.editor = Editor(config)
        self.report = ReportRun(config, out)
        self.ended = threading.Event()
        self._workers = BackgroundJobs(config.parent)
        self.evaluator = Evaluator(self._workers, Reductions(self._workers, out))
        self.groups(self.editor.current())

    def groups(self, state: CampaignState, thorough: bool = False) -> dict[str, GroupReview]:
        return self.evaluator.groups(state.campaign, thorough) if state.campaign else {}

    def close(self) -> None:
        self._workers.close()
        self.evaluator.reductions.close()
