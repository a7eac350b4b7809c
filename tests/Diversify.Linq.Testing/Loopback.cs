using System.Net;
using System.Net.Sockets;

namespace Diversify.Linq.Testing;

/// <summary>The only address on which the test servers listen.</summary>
internal static class Loopback
{
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
