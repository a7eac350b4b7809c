using System.Net;
using System.Net.Sockets;

namespace Diversify.Linq.Tests.Operating;

/// <summary>Stands between a driver and its server on loopback, and cuts the connections when told to.</summary>
internal sealed class Wire : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<TcpClient> _sockets = [];
    private int _requestsLeft = -1;

    public Wire(int serverPort)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var client = await _listener.AcceptTcpClientAsync();
                var server = new TcpClient("127.0.0.1", serverPort) { NoDelay = true };
                client.NoDelay = true;
                lock (_sockets)
                {
                    _sockets.AddRange([client, server]);
                }

                _ = PumpAsync(client, server, isRequest: true);
                _ = PumpAsync(server, client, isRequest: false);
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public bool WasCut { get; private set; }

    /// <summary>Lets so many requests through, and cuts at the next. With −1 it never does.</summary>
    public void CutAfter(int requests) => (WasCut, _requestsLeft) = (false, requests);

    public void Cut()
    {
        lock (_sockets)
        {
            WasCut = true;
            _sockets.ForEach(socket => socket.Dispose());
            _sockets.Clear();
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task PumpAsync(TcpClient from, TcpClient to, bool isRequest)
    {
        using var both = to;
        var (buffer, source, target) = (new byte[1 << 16], from.GetStream(), to.GetStream());
        while (await source.ReadAsync(buffer) is > 0 and var count)
        {
            if (isRequest && _requestsLeft >= 0 && _requestsLeft-- == 0)
            {
                Cut();
                return;
            }

            await target.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
