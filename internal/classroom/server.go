// Package classroom offers the explorer to a class over SSH.
//
// It speaks the protocol through golang.org/x/crypto/ssh and answers only what an
// explorer needs: a session with a terminal. There is no code path to a shell, a
// command, forwarding or a file.
package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"sync"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/lesson"
	"snapscope/internal/terminal/safetext"
	"snapscope/ui"
)

const (
	// farewell is how long sessions get to restore their terminals at shutdown.
	farewell = 1200 * time.Millisecond
	// spareChannels of one shared connection may be starting, or be told that the class is full.
	spareChannels = 8
)

// Config describes a server.
type Config struct {
	HostKey          ssh.Signer
	Access           Access
	MaxSessions      int // of students; presenters always get in
	HandshakeTimeout time.Duration
	IdleTimeout      time.Duration
	KeepAlive        time.Duration   // between requests for a sign of life; 0 for the default
	Absence          time.Duration   // for which a class waits for its presenter; 0 for the default
	Explorer         ui.Options      // with which each visitor starts
	Answers          *lesson.Answers // to which votes are appended, or nil
	Log              *slog.Logger
}

type server struct {
	Config
	seats chan struct{}
	hall  *hall
	door  door
}

// Serve accepts visitors until its context ends, then sees them out and returns. Its error is a
// [*lesson.UnsavedError].
func Serve(serving context.Context, listener net.Listener, c Config) (err error) {
	ctx, stop := context.WithCancel(context.WithoutCancel(serving))
	class := lesson.NewClass(c.Answers)
	defer context.AfterFunc(serving, func() {
		class.End()
		stop()
		_ = class.Save() // before a second signal can kill; the last try, below, reports a failure
	})()
	s := &server{Config: c, seats: make(chan struct{}, c.MaxSessions), hall: newHall(class, cmp.Or(c.Absence, defaultAbsence))}
	defer func() {
		class.End()
		err = class.Save()
	}()
	context.AfterFunc(ctx, func() { _ = listener.Close() })
	var connections sync.WaitGroup
	defer connections.Wait()
	defer stop()
	connections.Go(func() { s.hall.relay(ctx) })

	for {
		raw, err := listener.Accept()
		switch {
		case err == nil:
		case !errors.Is(err, net.ErrClosed):
			s.Log.Warn("cannot accept a connection", "cause", err)
			time.Sleep(100 * time.Millisecond) // as when out of file descriptors
			continue
		default:
			return nil
		}
		conn := &connection{Conn: raw}
		if oldest := s.door.admit(conn); oldest != nil {
			s.Log.Warn("closed a connection without a session: too many are open", "from", oldest.RemoteAddr())
			_ = oldest.Close()
		}
		connections.Go(func() {
			defer s.door.forget(conn)
			defer s.contain()
			s.serveConnection(ctx, conn)
		})
	}
}

// take claims a place in a counting semaphore, if one is free.
func take(places chan<- struct{}) bool {
	select {
	case places <- struct{}{}:
		return true
	default:
		return false
	}
}

// contain, when deferred, keeps a panic from ending more than its own visit.
func (s *server) contain() {
	if cause := recover(); cause != nil {
		s.Log.Error("a visit ended in an internal error", "cause", cause)
	}
}

func (s *server) serveConnection(ctx context.Context, raw *connection) {
	defer func() { _ = raw.Close() }()
	conn, channels, err := s.handshake(ctx, raw)
	if err != nil {
		s.Log.Info("no login", "from", raw.RemoteAddr(), "cause", safetext.Text(err.Error()))
		return
	}
	log := s.Log.With("user", safetext.Excerpt(conn.User()), "from", raw.RemoteAddr())
	// Sessions close themselves at shutdown; a client that lingers is cut off.
	defer context.AfterFunc(ctx, func() { _ = raw.SetDeadline(time.Now().Add(farewell)) })()

	alive, stop := context.WithCancel(ctx)
	defer stop()
	go keepAlive(alive, conn, cmp.Or(s.KeepAlive, defaultKeepAlive), func() {
		log.Info("closed a connection that no longer answers")
		_ = raw.Close()
	})

	var visits sync.WaitGroup
	defer visits.Wait()
	open := make(chan struct{}, s.MaxSessions+spareChannels)
	unused := time.AfterFunc(s.HandshakeTimeout, func() {
		if len(open) == 0 {
			_ = raw.Close()
		}
	})
	defer unused.Stop()
	for request := range channels {
		if request.ChannelType() != "session" {
			_ = request.Reject(ssh.Prohibited, onlyExplorer)
			continue
		}
		if !take(open) {
			_ = request.Reject(ssh.ResourceShortage, s.fullMessage())
			continue
		}
		visits.Go(func() {
			defer func() { <-open; unused.Reset(s.HandshakeTimeout) }()
			defer s.contain()
			v := visit{server: s, log: log, presenter: presents(conn), conn: raw, login: conn}
			v.run(ctx, request)
		})
	}
}

func (s *server) handshake(ctx context.Context, raw net.Conn) (*ssh.ServerConn, <-chan ssh.NewChannel, error) {
	ctx, cancel := context.WithTimeout(ctx, s.HandshakeTimeout)
	defer cancel()
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()

	var refusal error
	config := s.Access.serverConfig(ctx, s.HandshakeTimeout, func(cause error) {
		refusal = cause
		_ = raw.Close()
	})
	config.AddHostKey(s.HostKey)
	conn, channels, requests, err := ssh.NewServerConn(raw, config)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		err = fmt.Errorf("the handshake took longer than %s", Brief(s.HandshakeTimeout))
	}
	if err != nil {
		return nil, nil, cmp.Or(refusal, err)
	}
	go ssh.DiscardRequests(requests) // which refuses remote forwarding
	return conn, channels, nil
}

// Brief writes a time limit without its empty units: 2h rather than 2h0m0s.
func Brief(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}

func (s *server) fullMessage() string {
	return fmt.Sprintf("The class is full: all %d sessions are in use. Try again in a moment.", s.MaxSessions)
}
