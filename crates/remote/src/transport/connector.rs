//! Opens a connection, with or without TLS, either directly or through a proxy.

use std::{
    error::Error,
    io,
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
    time::Duration,
};

use futures_util::{FutureExt, future::BoxFuture};
use http::{Uri, uri::Scheme};
use hyper::rt::{Read, ReadBufCursor, Write};
use hyper_rustls::HttpsConnector;
use hyper_util::client::{
    legacy::connect::{Connected, Connection, HttpConnector, proxy::Tunnel},
    proxy::matcher::Intercept,
};
use rustls::ClientConfig;
use tower_service::Service;

const KEEPALIVE: Duration = Duration::from_secs(15);

type Cause = Box<dyn Error + Send + Sync>;

#[derive(Clone)]
pub(super) struct Connector {
    tls: Arc<ClientConfig>,
    proxy: Option<Intercept>,
}

impl Connector {
    pub fn new(tls: ClientConfig, proxy: Option<Intercept>) -> Self {
        Self { tls: tls.into(), proxy }
    }

    async fn connect(self, server: Uri) -> Result<Socket, Cause> {
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        tcp.set_keepalive(Some(KEEPALIVE));
        let mut direct = HttpsConnector::from((tcp, self.tls.clone()));
        let Some(proxy) = self.proxy else {
            return Ok(Socket { io: Box::new(direct.call(server).await?), is_proxy: false });
        };
        if server.scheme() != Some(&Scheme::HTTPS) {
            let io = Box::new(direct.call(proxy.uri().clone()).await?);
            return Ok(Socket { io, is_proxy: true });
        }
        let tunnel = Tunnel::new(proxy.uri().clone(), direct);
        let tunnel = proxy.basic_auth().into_iter().cloned().fold(tunnel, Tunnel::with_auth);
        let io = Box::new(HttpsConnector::from((tunnel, self.tls)).call(server).await?);
        Ok(Socket { io, is_proxy: false })
    }
}

impl Service<Uri> for Connector {
    type Response = Socket;
    type Error = Cause;
    type Future = BoxFuture<'static, Result<Socket, Cause>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Cause>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, server: Uri) -> Self::Future {
        self.clone().connect(server).boxed()
    }
}

trait Io: Read + Write + Send + Unpin {}

impl<T: Read + Write + Send + Unpin> Io for T {}

pub(super) struct Socket {
    io: Box<dyn Io>,
    /// Whether requests are addressed to a proxy, and so must give the full URL.
    is_proxy: bool,
}

impl Connection for Socket {
    fn connected(&self) -> Connected {
        Connected::new().proxy(self.is_proxy)
    }
}

impl Read for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: ReadBufCursor<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_read(context, buffer)
    }
}

impl Write for Socket {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.io).poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_shutdown(context)
    }
}
