using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;

namespace SimFarm.Scenarios.Studies;

/// <summary>
/// Finds plans that do not suit their model: those that may never end, and those that cannot identify it.
/// </summary>
internal sealed class PlanCheck(ModelSection section)
{
    // Neighbouring cells mostly have the same θ and show the same.
    private const int Remembered = 1000;

    private readonly BoundedCache<(Model, string), bool> identified = new(Remembered);

    public static void CheckEnds(Model model, IReadOnlyList<double> theta, Plan plan, Place place)
    {
        foreach ((int index, Group group) in model.TestedGroups.Index())
        {
            if (model.IsDiscrete && !plan.ForGroup(index).AllowsTies)
            {
                throw place.Error(
                    $"the scheme '{plan.ForGroup(index).SchemeName}' does not say what is seen when units "
                        + $"fail together, so it cannot take the discrete family '{group.Unit.Family.Name}'.");
            }

            if (group.Unit.MayNeverFail && !plan.ForGroup(index).EndsWithoutFailures
                && group.Unit.CuredShare(theta) is > 0 and var share)
            {
                string whose = group.Name.Length > 0 ? $" of '{group.Name}'" : "";
                throw place.Error($"the cdf{whose} ends at {1 - share:G6}, not at 1, so some units never fail and this "
                    + "plan may never end. Use one with a time limit, such as type-1 or hybrid-1, or random. "
                    + "If every unit should fail, check the formula and its support.");
            }
        }
    }

    public void CheckIdentified(Model model, IReadOnlyList<double> theta, Plan plan, Place place)
    {
        if (!model.Definition.IsOneFamily)
        {
            View[] views = [.. model.TestedGroups.Select((_, group) => plan.ForGroup(group))
                .Select(own => new View(own.Horizon, ShowsCauses: own.Masked < 1))];
            identified.Get((model, string.Join(' ', theta) + string.Concat(views)), () =>
            {
                section.CheckIdentified(model, [theta], views, place);
                return true;
            });
        }
    }
}
