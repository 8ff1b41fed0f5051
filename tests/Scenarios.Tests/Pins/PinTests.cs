using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;

namespace SimFarm.Scenarios.Tests.Pins;

/// <summary>
/// Users' numbers, to the bit. Samples and keys never change. Estimates change only with the numerics version, which
/// names their file.
/// </summary>
public class PinTests
{
    private const int Replications = 4;

    [Fact]
    public void Pins_CoverEveryFamilySchemeAndMethod()
    {
        Study[] studies = [.. PinnedStudies.All.Keys.Select(PinnedStudies.Read)];
        Assert.Empty(FamilyCatalog.All.Select(family => family.Name).Except(PinnedStudies.All.Keys));
        Assert.Empty(SchemeCatalog.All.Select(scheme => scheme.Name)
            .Except(studies.SelectMany(study => study.Cells).Select(cell => cell.Experiment.Plan.SchemeName)));
        Assert.Empty(MethodCatalog.BuiltIn.All.Except(PinnedStudies.OfMethods.Keys
            .SelectMany(name => PinnedStudies.Read(name).Cells[0].Estimators).Select(one => one.Method.Method)));
    }

    [Fact]
    public void Samples_KeepTheirBits()
    {
        var simulator = new Simulator();
        new PinFile("samples.tsv").Check(
            from name in PinnedStudies.All.Keys
            from cell in PinnedStudies.Read(name).Cells
            let rows = Enumerable.Range(0, Replications).SelectMany(k => simulator.DrawByLaw(cell.Experiment, k).ByLaw)
                .SelectMany(sample => sample.Observations.Concat(sample.Windows))
            select ($"{name}, {cell.Experiment.Plan.SchemeName}",
                Bits(rows.SelectMany(row => (double[])[row.Lower, row.Upper, row.Count]))));
    }

    /// <summary>A stored series is named by a hash of these texts and of the numerics version.</summary>
    [Fact]
    public void StorageKeys_StayTheSame() => new PinFile("keys.tsv").Check(
        from name in PinnedStudies.All.Keys
        let keys = PinnedStudies.Read(name).Cells.SelectMany(cell => cell.Estimators
            .SelectMany(estimator => estimator.Outputs.Select(output => output.Key).Prepend(estimator.Key))
            .Prepend(cell.Experiment.Key))
        select (name, string.Join('\n', keys)));

    [Fact]
    public void Estimates_KeepTheirBits_WithinANumericsVersion()
    {
        var simulator = new Simulator();
        new PinFile($"estimates-{Simulator.NumericsVersion}.tsv").Check(
            from name in PinnedStudies.OfMethods.Keys
            from cell in PinnedStudies.Read(name).Cells
            from estimator in cell.Estimators
            select ($"{name}, {cell.Experiment.Plan.SchemeName}, {estimator.Method.Label}",
                Bits(simulator.Run(cell.Experiment, estimator, 0, Replications).SelectMany(Numbers))));

        static double[] Numbers(OutputColumn column) =>
        [
            .. column.Value, .. column.Upper ?? [], .. column.Realised ?? [],
            .. column.Status.Select(status => (double)status), .. column.Cautions.Select(cautions => (double)cautions),
        ];
    }

    // Processors differ in the sign and payload of a NaN.
    private static string Bits(IEnumerable<double> values) => string.Join(
        ' ', values.Select(value => double.IsNaN(value) ? "NaN" : $"{BitConverter.DoubleToUInt64Bits(value):x}"));
}
