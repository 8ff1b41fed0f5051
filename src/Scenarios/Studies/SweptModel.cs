using SimFarm.Estimators;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>
/// A model whose formulas may use `sweep` names. Cells that agree in those share one model, and so its code.
/// </summary>
internal sealed class SweptModel(ModelSection section, Node? @fixed)
{
    // A sweep is the grid's fastest axis, so its models come round again.
    private const int Remembered = 256;

    private readonly Dictionary<string, double> known = section.ReadFixed(@fixed);
    private readonly BoundedCache<string, Model> models = new(Remembered);

    public ModelSection Section => section;

    public IEnumerable<string> Fixed => known.Keys;

    public Model At(KeyValuePair<string, double>[] sweep) => models.Get(
        section.Names.Open.Count == 0
            ? ""
            : string.Join(' ', sweep.Where(pair => section.Names.Open.Contains(pair.Key))),
        () => section.Define(known, sweep.ToDictionary()));
}
