"""What `setup` shows before it asks whether to go ahead."""

from dataclasses import dataclass

from homeboard.jsontext import Json
from homeboard_cli.deployment import costs
from homeboard_cli.deployment.steps import Deployment
from homeboard_cli.setup.language import name_of


@dataclass(frozen=True)
class MonthlyCost:
    """In dollars, for one household."""

    with_allowances: float
    without_allowances: float

    def to_json(self) -> Json:
        return {"withAllowances": self.with_allowances, "withoutAllowances": self.without_allowances}


def cost_of(deployment: Deployment) -> MonthlyCost:
    config = deployment.config
    memory_size = int(config.parameters.get("MemorySize", 0))
    used = costs.StackCosts(cameras=config.cameras, memory_size=memory_size).month()
    return MonthlyCost(round(costs.dollars(used), 2), round(costs.dollars(used, costs.NO_ALLOWANCES), 2))


def describe(deployment: Deployment, steps: list[str]) -> list[str]:
    languages = " and ".join(map(name_of, deployment.config.locales))
    account = f", in the AWS account {deployment.aws_account_id}" if deployment.aws_account_id else ""
    numbered = [f"  {number}. {step}" for number, step in enumerate(steps, 1)]
    cost = cost_of(deployment)
    return [
        f"The plan for {languages}{account}:",
        *(numbered or ["  Homeboard is deployed already."]),
        "Then it pairs this computer, and puts a first card on the Board.",
        f"AWS will charge an estimated ${cost.with_allowances:.2f} a month, "
        f"for {costs.USUAL_CHANGES_A_DAY} changes a day.",
        f"If other things in the account use up its free allowances, that is ${cost.without_allowances:.2f}.",
    ]
