import wrm_cli
from tests.builders import fire, resource
from tests.workflows.chains import write
from wrm_cli.bundle import bundle_files
from wrm_cli.workflows.store import commit


def test_what_a_resource_did_before_it_was_removed_counts_and_it_is_gone(tmp_path):
    bundle = write(tmp_path / "a", fire(resource("a"), resource("b", group="h", period_cost=7)))
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
    commit(bundle, bundle_files(fire(resource("a"))))
    actual = tmp_path / "actual.csv"
    actual.write_text("resource,period,activity\na,1,work\nb,1,work\n")
    so_far = wrm_cli.advance(bundle, periods=1, actual=actual).so_far
    assert (so_far.line_built, so_far.usage_cost) == (2, 17)
    assert list(wrm_cli.read_bundle(bundle).problem.by_name) == ["a"]
