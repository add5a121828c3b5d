// Wine 8 cannot set TCP's keep-alive, and fails any connection that asks for it.
process.binding('tcp_wrap').TCP.prototype.setKeepAlive = () => 0;
