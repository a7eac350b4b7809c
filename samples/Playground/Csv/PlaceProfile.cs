namespace Playground.Csv;

/// <summary>What a column's cells show about whether they are places, and which angle comes first.</summary>
internal sealed class PlaceProfile(string name)
{
    private const int MostMisses = 200;
    private readonly PlaceEvidence _enough =
        PlaceSpelling.IsPlaceName(name) ? PlaceEvidence.Fractions : PlaceEvidence.Precise;
    private int _cells;
    private int _convincing;
    private int _stated;
    private int _latitudeFirst;
    private int _longitudeFirst;

    public bool HoldsPlaces => _convincing * 2 > _cells && Math.Max(_latitudeFirst, _longitudeFirst) >= 0.9 * _cells;

    /// <summary>The order that the name gives, or that alone keeps the latitudes within 90 degrees.</summary>
    public bool? LongitudeFirst => _latitudeFirst != _longitudeFirst ? _longitudeFirst > _latitudeFirst
        : _stated == _latitudeFirst ? false
        : Position("lat") >= 0 && LongitudePosition >= 0 ? LongitudePosition < Position("lat")
        : null;

    private int LongitudePosition => Math.Max(Position("lon"), Position("lng"));

    public void Add(string text)
    {
        // Most columns hold no places, and need not be tried to their end.
        if (_cells++ > MostMisses + (2 * _convincing) || PlaceSpelling.Read(text) is not { } angles)
        {
            return;
        }

        _convincing += angles.Evidence >= _enough ? 1 : 0;
        _stated += angles.Evidence == PlaceEvidence.Stated ? 1 : 0;
        _latitudeFirst += angles.ToPlace(longitudeFirst: false) is null ? 0 : 1;
        _longitudeFirst += angles.ToPlace(longitudeFirst: true) is null ? 0 : 1;
    }

    private int Position(string word) => name.IndexOf(word, StringComparison.OrdinalIgnoreCase);
}
