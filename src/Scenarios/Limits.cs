using SimFarm.Estimators.Censoring;

namespace SimFarm.Scenarios;

/// <summary>
/// How large an input may be. Each is far above real use, and small enough that reading stays within 1 GB.
/// docs/limits.md lists them, and a test holds that page to this class.
/// </summary>
internal static class Limits
{
    public const int Megabyte = 1 << 20;

    public const int YamlBytes = 8 * Megabyte;
    public const int YamlDepth = 32;

    /// <summary>Counted with every alias expanded.</summary>
    public const int YamlValues = 1_000_000;

    public const int NameLength = 100;
    public const int Cells = 100_000;
    public const int SummaryRows = 1_000_000;

    /// <summary>The values of θ that `describe` takes.</summary>
    public const int DescribedPoints = 1_000;

    /// <summary>Of each of priors, methods, targets, losses and families.</summary>
    public const int ListedItems = 200;

    /// <summary>Groups times causes times steps.</summary>
    public const int ModelLaws = 50;

    public const int DensityOperations = 1_500;
    public const int SweepNames = 20;
    public const int AnalysisSweep = 1_000;
    public const int Units = Plan.MaxUnits;

    /// <summary>The sum of n over the cells.</summary>
    public const int UnitsInGrid = 20_000_000;

    public const long Replications = 1_000_000_000;
    public const int DesignUnits = 1_000;

    /// <summary>For a model: the sweep's values times those of n and of the settings.</summary>
    public const int DesignOptions = 2_000;

    public const int TableBytes = 64 * Megabyte;
    public const int UnpackedWorkbookBytes = 128 * Megabyte;
    public const int LineLength = 4_000_000;
    public const int TableRows = 1_000_000;
    public const int TableColumns = 1_000;
    public const int TableCells = 8_000_000;
    public const int DataUnits = 1_000_000_000;

    /// <summary>A fit holds each one in every vector lane, several times over.</summary>
    public const int DistinctTimes = 250_000;

    /// <summary>Of one file. More would scroll the first out of sight.</summary>
    public const int FaultsShown = 50;
}
