namespace SimFarm.Estimators.Search;

/// <summary>Chooses which of a sample's findings are worth finishing on the whole data, one after another.</summary>
internal sealed class Shortlist(Prospect prospect, bool thorough)
{
    // A climb that ended this far below a maximum is not on its way to anything higher, and on many rows it is costly.
    private const double Hopeless = 1000;

    private readonly List<Finding> left = [.. prospect.Findings];
    private double best = double.NegativeInfinity, last = double.NegativeInfinity;
    private int others;

    /// <summary>Thinning moves a height by less than this, so a finding that is lower still cannot win.</summary>
    private double Margin => thorough ? 2 : 0.1;

    /// <param name="hasMaximum">Whether one of those finished so far is a maximum.</param>
    public Finding? Next(bool hasMaximum)
    {
        best = hasMaximum && double.IsNegativeInfinity(best) ? last : best;
        int place = left.FindIndex(finding => finding.MayBeMaximum && finding.Height > best - Margin);
        if (place < 0 && others++ < (thorough ? 4 : 1))
        {
            place = left.FindIndex(finding => finding.Height > best - (thorough ? Hopeless : 0));
        }

        if (place < 0)
        {
            return null;
        }

        Finding next = left[place];
        left.RemoveAt(place);
        last = next.Height;
        return next;
    }
}
