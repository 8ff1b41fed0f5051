using SimFarm.Estimators.Numerics;

namespace SimFarm.Scenarios.Studies;

/// <summary>
/// The combinations of one entry that made no valid plan. They are skipped if some other combination is valid, and an
/// error if none is.
/// </summary>
internal sealed class SkippedPlans(IPlanAxis entry)
{
    private const int MostShown = 10;

    private readonly HashSet<StreamKey> skipped = [];
    private readonly List<string> notes = [];
    private InputException? firstFault;
    private bool anyValid;

    public void Add(PlanAttempt attempt)
    {
        if (attempt.Invalid is not { } invalid)
        {
            anyValid = true;
            return;
        }

        firstFault ??= invalid.Error;
        if (skipped.Add(StreamKey.Of(invalid.Settings)) && skipped.Count <= MostShown)
        {
            notes.Add(
                entry.Place.Note($"skipped the {entry.SchemeTitle} plan with {invalid.Settings}. {invalid.Cause}"));
        }
    }

    /// <summary>Call once every cell has been tried.</summary>
    public IEnumerable<string> Report() =>
        !anyValid && firstFault is not null ? throw firstFault
        : skipped.Count <= MostShown ? notes
        : [.. notes, entry.Place.Note(
            $"skipped {skipped.Count - MostShown:N0} more combinations that are no valid plan.")];
}
