using System.Globalization;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// Rounds a value where its standard error says: to that error's first digit, or its second if the first is 1 or 2.
/// A number that this would round away keeps its first digit, unless it is a decimal that cannot be told from 0.
/// </summary>
internal static class Digits
{
    private const int SignificantWithoutError = 4;
    private const int MostSignificant = 8;
    private const int MostFixedDecimals = 7;
    private const int MostIdleDigits = 2;
    private const double ErrorsFromZero = 2;

    // From a million on, an exponent is shorter to read than the digits.
    private const double LargestFixed = 1e6;

    /// <param name="measured">What to print.</param>
    /// <param name="showError">Whether the entry carries its standard error.</param>
    /// <param name="decimals">A fixed number of decimals instead.</param>
    /// <param name="common">The <see cref="CommonPlace"/> of its neighbours, which it takes if it can.</param>
    /// <param name="isSize">Whether it is an error or a length, for which 0 would claim perfection.</param>
    public static Entry Of(
        MeasureValue measured, bool showError, int? decimals = null, int? common = null, bool isSize = false)
    {
        int last = -decimals ?? (common is { } place && CanEndAt(measured, place) ? place : LastPlace(measured));
        bool isFixed = Math.Abs(measured.Value) < LargestFixed
            && (decimals is not null || last is >= -MostFixedDecimals and <= MostIdleDigits);
        int exponent = 0;
        if (!isFixed)
        {
            // A place among the decimals says nothing of a mantissa, and 9.7e14 may round to 1.0e15.
            last = decimals is not null || last <= Magnitude(measured) - MostSignificant ? LastPlace(measured) : last;
            if (Magnitude(measured.Value) < last || measured.Value == 0)
            {
                return new Entry(Wording.Rounded(measured.Value, 1))
                {
                    Error = showError && measured.Mcse is { } larger ? Wording.Rounded(larger, 2) : null,
                };
            }

            exponent = Magnitude(Math.Abs(measured.Value) + (0.5 * double.Exp10(last)));
        }

        bool mayBeZero = !isSize && Math.Abs(measured.Value) < ErrorsFromZero * measured.Mcse;
        return new Entry(Text(measured.Value, mayBeZero))
        {
            Error = showError && measured.Mcse is { } mcse ? Text(mcse, mayVanish: false) : null,
        };

        string Text(double number, bool mayVanish)
        {
            int shown = Math.Max(exponent - last, 0);
            string text = (number / double.Exp10(exponent)).ToString($"F{shown}", CultureInfo.InvariantCulture);
            return text.AsSpan().ContainsAnyInRange('1', '9') ? Wording.Signed(isFixed ? text : $"{text}e{exponent}")
                : isFixed && (mayVanish || number == 0) ? text.TrimStart('-')
                : Wording.Rounded(number, 1);
        }
    }

    /// <summary>A number that needs no rounding, such as a rank.</summary>
    public static Entry Exact(double number) => new(CsvText.Exact(number));

    /// <summary>The power of ten at which most of these values can end, so that a column is not ragged.</summary>
    public static int? CommonPlace(IReadOnlyList<MeasureValue> numbers) =>
        numbers.Select(measured => (int?)LastPlace(measured)).Distinct()
            .Order().MaxBy(place => numbers.Count(measured => CanEndAt(measured, place!.Value)));

    private static int LastPlace(MeasureValue measured) => measured.Mcse is > 0 and var error
        ? Math.Max(Magnitude(error / 3), Magnitude(measured) + 1 - MostSignificant)
        : Magnitude(measured) + 1 - SignificantWithoutError;

    /// <summary>
    /// At the first or second digit of its error. One without error, such as a coverage of 1, needs only its value.
    /// </summary>
    private static bool CanEndAt(MeasureValue measured, int place) =>
        place == LastPlace(measured) || (measured.Mcse is > 0 and var error
            ? Magnitude(error) - place is 0 or 1
            : place is <= 0 and >= -MostFixedDecimals && double.IsInteger(measured.Value));

    private static int Magnitude(MeasureValue measured) =>
        Magnitude(measured.Value == 0 ? measured.Mcse ?? 0 : measured.Value);

    private static int Magnitude(double value) =>
        value == 0 ? 0 : Math.Max(-300, (int)Math.Floor(Math.Log10(Math.Abs(value))));
}
