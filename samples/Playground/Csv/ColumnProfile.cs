namespace Playground.Csv;

/// <summary>What one pass over a column's cells shows about its type.</summary>
internal sealed class ColumnProfile(string name)
{
    private const int MostTracked = 1000;
    private readonly bool _namedAsDate = DateSpelling.IsDateName(name);
    private readonly bool _namedAsCoordinate = PlaceSpelling.IsCoordinateName(name);
    private readonly double[] _sums = new double[2];
    private long _words;
    private bool _hasBrackets;
    private Witness? _firstDash;
    private bool _onlyZeroOrOne = true;
    private bool _hasCodes;
    private bool _onlyWhole = true;
    private bool _onlyRecentDays = true;
    private int _numberedDates;

    public string Name => name;

    /// <summary>How many cells hold something other than a mark for "no value".</summary>
    public int Present { get; private set; }

    public Spellings<DecimalMark> Numbers { get; } = new();

    public Spellings<DateOrder> Dates { get; } = new();

    public PlaceProfile Places { get; } = new(name);

    /// <summary>The first cell with a word for "no value", such as NULL.</summary>
    public Witness? FirstMissingWord { get; private set; }

    /// <summary>How many cells hold NA, which is also a code.</summary>
    public int Nas { get; private set; }

    /// <summary>The first dash in a column that brackets its negatives, as accounts do. There it means zero.</summary>
    public Witness? ZeroDash => _hasBrackets ? _firstDash : null;

    public double MeanWords => (double)_words / Math.Max(1, Present);

    public int Flags { get; private set; }

    /// <summary>The first different values.</summary>
    public HashSet<string> Distinct { get; } = [];

    /// <summary>The first different units found beside numbers.</summary>
    public HashSet<string> Units { get; } = [];

    /// <summary>Whether the name says that the column holds dates, and every number in it could stand for one.</summary>
    public bool HasNumberedDates => _namedAsDate && _numberedDates == Present;

    /// <summary>Whether every number is a spreadsheet's count of days for a date from 1982 to 2050.</summary>
    public bool MayBeDayNumbers => _onlyRecentDays && Units.Count == 0;

    public double Sum(DecimalMark mark) => _sums[(int)mark];

    public void Add(int line, string text)
    {
        if (Cells.IsBlank(text))
        {
            Nas += text == "NA" ? 1 : 0;
            _firstDash ??= Cells.IsDash(text) ? new(line, text) : null;
            FirstMissingWord ??= text.Length > 0 && Cells.IsMissing(text) ? new(line, text) : null;
            return;
        }

        Present++;
        _hasCodes |= NumberSpelling.IsCode(text) || Cells.Unwrap(text) != text;
        var withPoint = NumberSpelling.Read(text, DecimalMark.Point, out var unit);
        var withComma = withPoint;
        if (text.AsSpan().ContainsAny('.', ','))
        {
            withComma = NumberSpelling.Read(text, DecimalMark.Comma, out var otherUnit);
            unit = withPoint is null ? otherUnit : unit;
        }

        if (_namedAsCoordinate && PlaceSpelling.ReadAngle(text) is { } angle)
        {
            (withPoint, withComma, unit) = (angle, angle, "");
        }

        _sums[(int)DecimalMark.Point] += withPoint ?? 0;
        _sums[(int)DecimalMark.Comma] += withComma ?? 0;
        Places.Add(text);
        Numbers.Add(line, text, withPoint, withComma);
        if ((withPoint ?? withComma) is { } number)
        {
            AddNumber(line, text, number, unit);
        }
        else
        {
            Dates.Add(line, text, DateSpelling.Read(text, DateOrder.DayFirst), DateSpelling.Read(text, DateOrder.MonthFirst));
            Flags += Cells.ReadFlag(text) is null ? 0 : 1;
        }

        _words += text.AsSpan().Count(' ') + 1;
        if (Distinct.Count < MostTracked)
        {
            Distinct.Add(text);
        }
    }

    public ColumnKind InferKind() =>
        Present == 0 || (CodeNames.IsSure(name) && MeanWords < 3 && Flags < Present) ? ColumnKind.Category
        : Flags == Present || (Numbers.MostRead == Present && _onlyZeroOrOne && Distinct.Count > 1 && Units.Count == 0) ? ColumnKind.Flag
        : IsMost(Dates.MostRead) || HasNumberedDates ? ColumnKind.Date
        : IsMost(Numbers.MostRead) && Units.Count <= 1 && !HasCodes() ? ColumnKind.Number
        : _words >= 3L * Present && Distinct.Count > Math.Min(50, Present / 2) ? ColumnKind.Text
        : ColumnKind.Category;

    private bool HasCodes() => _hasCodes || (_onlyWhole && Distinct.Count > 1 && Distinct.Count * 3 > 2 * Math.Min(Present, MostTracked)
        && CodeNames.IsLikely(name, Distinct.Select(text => text.Length).Distinct().ToList() is [var length] ? length : 0));

    private bool IsMost(int cells) => cells >= 0.9 * Present;

    private void AddNumber(int line, string text, double number, string unit)
    {
        Dates.Add<DateTime>(line, text, null, null);
        _onlyZeroOrOne &= number is 0 or 1;
        _hasBrackets |= text.Contains('(');
        _onlyWhole &= double.IsInteger(number) && unit.Length == 0 && !text.AsSpan().ContainsAny(".,");
        _onlyRecentDays &= number is >= 30_000 and < 55_000;
        _numberedDates += _namedAsDate && DateSpelling.FromNumber(number) is not null ? 1 : 0;
        if (unit.Length > 0 && Units.Count < 3 && !Units.Any(known => Currencies.AreSame(known, unit)))
        {
            Units.Add(unit);
        }
    }
}
